package dev.priory.dashboard;

import dev.priory.catalog.CatalogModel;
import dev.priory.population.ImportResult;
import dev.priory.population.Populations;
import dev.priory.population.Preview;
import dev.priory.population.Tables;
import dev.priory.population.table.ImportOptions;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;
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

    /** The fields that settle a doubtful file. */
    record ReadingForm(
            @Nullable String encoding,
            @Nullable String decimal,
            @Nullable String dateOrder,
            @Nullable String sheet,
            @Nullable String addlMinusOne) {
        ImportOptions options() {
            return ImportOptions.of(
                    Forms.given(encoding),
                    Forms.given(decimal),
                    Forms.given(dateOrder),
                    Forms.given(sheet),
                    Forms.given(addlMinusOne));
        }
    }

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

    @PostMapping("/preview")
    ModelAndView preview(@PathVariable String id, ReadingForm form, InputStream file) throws IOException {
        Preview preview = tables.preview(id, file, form.options());
        CatalogModel model = populations.modelOf(id);
        return new ModelAndView("preview :: preview")
                .addObject("population", id)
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
            ReadingForm form,
            InputStream file)
            throws IOException {
        ImportResult result = tables.confirm(id, file, form.options(), fingerprint);
        return Redirects.goTo(
                Links.to("populations", id),
                "Imported " + Formats.count(result.patients(), "patient") + " with "
                        + Formats.count(result.measurements(), "measurement") + ".");
    }
}
