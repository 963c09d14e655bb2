package dev.priory.dashboard;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.platform.web.Failures;
import dev.priory.platform.web.ProblemDocument;
import dev.priory.population.ImportResult;
import dev.priory.population.Populations;
import dev.priory.population.Preview;
import dev.priory.population.Tables;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import org.springframework.http.HttpStatusCode;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.ModelAndView;

/**
 * Imports a table in two steps. Nothing is kept between them: the browser sends the file again with the preview's
 * fingerprint, so any process can confirm, and only what was shown is stored.
 */
@Controller
@RequestMapping(Links.ROOT + "/populations/{id}/import")
class ImportPages {
    private static final int PATIENTS_SHOWN = 5;

    private final Tables tables;
    private final Populations populations;

    ImportPages(Tables tables, Populations populations) {
        this.tables = tables;
        this.populations = populations;
    }

    @GetMapping
    ModelAndView show(@PathVariable String id) {
        return new ModelAndView("import")
                .addObject("population", populations.get(id))
                .addObject("model", populations.modelOf(id));
    }

    /** A refusal comes with the form for the file's columns too, since that is often the way out. */
    @PostMapping("/preview")
    ModelAndView preview(@PathVariable String id, HttpServletRequest request, InputStream file) throws IOException {
        var view = new ModelAndView("preview :: answer");
        Preview preview;
        try {
            preview =
                    tables.preview(id, file, ImportForm.optionsOf(request), columns -> view.addObject("file", columns));
        } catch (InvalidInputException e) {
            ProblemDocument problem = Failures.problemOfRequest(e);
            view.setStatus(HttpStatusCode.valueOf(problem.status()));
            return view.addObject("problem", problem);
        }
        CatalogModel model = populations.modelOf(id);
        return view.addObject("population", id)
                .addObject("model", model)
                .addObject("preview", preview)
                .addObject("result", preview.result())
                .addObject("tallies", ValueRange.of(preview.patients().values(), model.model()))
                .addObject(
                        "first",
                        preview.patients().entrySet().stream()
                                .limit(PATIENTS_SHOWN)
                                .toList());
    }

    @PostMapping
    ModelAndView confirm(
            @PathVariable String id,
            @RequestParam(defaultValue = "") String fingerprint,
            HttpServletRequest request,
            InputStream file)
            throws IOException {
        ImportResult result = tables.confirm(id, file, ImportForm.optionsOf(request), fingerprint);
        return Redirects.goTo(
                Links.to("populations", id),
                "Imported " + Formats.count(result.patients(), "patient") + " with "
                        + Formats.count(result.measurements(), "measurement") + ".");
    }
}
