package dev.priory.dashboard;

import dev.priory.catalog.Catalog;
import dev.priory.catalog.CatalogModel;
import dev.priory.catalog.ModelSummary;
import dev.priory.catalog.ModelYaml;
import dev.priory.catalog.sbml.Sbml;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.platform.audit.AuditContext;
import dev.priory.platform.web.ApiException;
import dev.priory.platform.web.Documents;
import dev.priory.platform.web.Failures;
import dev.priory.platform.web.PageOf;
import dev.priory.platform.web.ProblemDocument;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.ModelAndView;

/** Reads models, and stores new ones from YAML, JSON or SBML. */
@Controller
@RequestMapping(Links.ROOT)
class ModelPages {
    private static final Pattern JSON = Pattern.compile("\\s*\\{\\s*\"");

    private final Catalog catalog;
    private final Documents documents;
    private final ModelYaml yaml;

    ModelPages(Catalog catalog, Documents documents, ModelYaml yaml) {
        this.catalog = catalog;
        this.documents = documents;
        this.yaml = yaml;
    }

    @GetMapping("/models")
    ModelAndView list(@RequestParam(defaultValue = "0") int page, HttpServletRequest request) {
        PageOf<ModelSummary> found = catalog.list(Pager.paging(page));
        return new ModelAndView("models")
                .addObject("models", found.items())
                .addObject("pager", Pager.of(found, request));
    }

    @GetMapping("/models/{id}")
    ModelAndView show(@PathVariable String id) {
        CatalogModel model = catalog.get(id);
        return new ModelAndView("model")
                .addObject("model", model)
                .addObject("warnings", Objects.requireNonNullElse(model.spec().warnings(), List.of()))
                .addObject("source", yaml.write(model.spec()));
    }

    @GetMapping("/models/{id}/yaml")
    ResponseEntity<byte[]> download(@PathVariable String id) {
        byte[] file = yaml.write(catalog.spec(id)).getBytes(StandardCharsets.UTF_8);
        return ResponseEntity.ok()
                .contentType(MediaType.APPLICATION_YAML)
                .header(
                        HttpHeaders.CONTENT_DISPOSITION,
                        ContentDisposition.attachment()
                                .filename(id + ".yaml")
                                .build()
                                .toString())
                .body(file);
    }

    @GetMapping("/new-model")
    ModelAndView edit(@RequestParam(required = false) @Nullable String from) {
        return new ModelAndView("new-model", "source", from == null ? "" : yaml.write(catalog.spec(from)));
    }

    @PostMapping("/new-model")
    ModelAndView store(InputStream body, HttpServletResponse response) throws IOException {
        byte[] bytes = body.readAllBytes();
        String text = new String(bytes, StandardCharsets.UTF_8);
        ProblemDocument problem;
        try {
            return add(
                    JSON.matcher(text).lookingAt()
                            ? documents.readJson(bytes, ModelSpec.class)
                            : documents.readYaml(bytes, ModelSpec.class));
        } catch (InvalidInputException | ApiException e) {
            problem = Failures.problemOfRequest(e);
        }
        response.setStatus(problem.status());
        return new ModelAndView("mistakes :: mistakes", "mistakes", ProblemLines.in(text, problem));
    }

    @PostMapping("/new-model/sbml")
    ModelAndView translate(
            InputStream body,
            @RequestParam(defaultValue = "") String id,
            @RequestParam(defaultValue = "false") boolean dropEvents)
            throws IOException {
        return add(Sbml.translate(body.readNBytes(Sbml.MOST_BYTES + 1), Forms.given(id), dropEvents));
    }

    private ModelAndView add(ModelSpec spec) {
        boolean added = catalog.add(spec);
        AuditContext.current().ifPresent(visit -> visit.resource(spec.id()));
        return Redirects.goTo(
                Links.to("models", String.valueOf(spec.id())),
                added ? "The model is stored." : "This very model was stored already.");
    }
}
