package dev.priory.dashboard;

import dev.priory.catalog.CatalogModel;
import dev.priory.population.Patients;
import dev.priory.population.Populations;
import dev.priory.population.RecordEdits;
import dev.priory.population.records.CovariateRanges;
import dev.priory.population.records.Patient;
import dev.priory.population.records.When;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.ModelAndView;

/** Adds doses, measurements and covariates' new values to a patient's record, and corrects or removes them. */
@Controller
@RequestMapping(Links.ROOT + "/populations/{id}/patients/{patientId}/record")
class RecordPages {
    private final Populations populations;
    private final Patients patients;
    private final RecordEdits edits;

    RecordPages(Populations populations, Patients patients, RecordEdits edits) {
        this.populations = populations;
        this.patients = patients;
        this.edits = edits;
    }

    @GetMapping
    ModelAndView show(@PathVariable String id, @PathVariable String patientId) {
        Patient patient = patients.get(id, patientId);
        return page("entries", id, patientId, patient)
                .addObject(
                        "warnings",
                        CovariateRanges.warnings(
                                patient, populations.modelOf(id).spec()))
                .addObject("nextDose", likeTheLast(patient.doses()))
                .addObject("nothing", Map.of());
    }

    /** The next dose is mostly the last one again. Its time is always typed. */
    private static Map<String, String> likeTheLast(List<Patient.Given> doses) {
        var fields = new HashMap<String, String>();
        if (!doses.isEmpty()) {
            fields.putAll(EntryForm.DOSE.fields().apply(doses.get(doses.size() - 1)));
            fields.keySet().retainAll(List.of("input", "amount", "unit", "duration"));
        }
        return fields;
    }

    @PostMapping("/{list}")
    ModelAndView add(
            @PathVariable String id,
            @PathVariable String patientId,
            @PathVariable String list,
            @RequestParam Map<String, String> typed) {
        return save(id, patientId, EntryForm.of(list), null, new FormFields(typed));
    }

    @GetMapping("/{list}/{key}")
    ModelAndView entry(
            @PathVariable String id,
            @PathVariable String patientId,
            @PathVariable String list,
            @PathVariable String key) {
        return entry(id, patientId, EntryForm.of(list), key);
    }

    private <T> ModelAndView entry(String id, String patientId, EntryForm<T> form, String key) {
        Patient patient = patients.get(id, patientId);
        T entry = RecordEdits.entryOf(patient, form.list(), key);
        var fields = new HashMap<>(form.fields().apply(entry));
        fields.putAll(clockOf(id, patient).fieldsOf(form.list().time().applyAsDouble(entry)));
        return page("correction", id, patientId, patient)
                .addObject("list", form.list().field())
                .addObject("noun", form.noun())
                .addObject("key", key)
                .addObject("isSeries", entry instanceof Patient.Given dose && dose.canBeListed())
                .addObject("stored", fields);
    }

    @PostMapping("/{list}/{key}")
    ModelAndView correct(
            @PathVariable String id,
            @PathVariable String patientId,
            @PathVariable String list,
            @PathVariable String key,
            @RequestParam Map<String, String> typed) {
        return save(id, patientId, EntryForm.of(list), key, new FormFields(typed));
    }

    @PostMapping("/{list}/{key}/remove")
    ModelAndView remove(
            @PathVariable String id,
            @PathVariable String patientId,
            @PathVariable String list,
            @PathVariable String key) {
        EntryForm<?> form = EntryForm.of(list);
        edits.remove(id, patientId, form.list(), key);
        return Redirects.goTo(Links.record(id, patientId), "The " + form.noun() + " is removed.");
    }

    @PostMapping("/doses/{key}/split")
    ModelAndView split(@PathVariable String id, @PathVariable String patientId, @PathVariable String key) {
        edits.split(id, patientId, key);
        return Redirects.goTo(Links.record(id, patientId), "The doses are listed one by one.");
    }

    private <T> ModelAndView save(
            String id, String patientId, EntryForm<T> form, @Nullable String key, FormFields typed) {
        DoubleFunction<T> entry =
                form.read().apply(typed, populations.modelOf(id).spec());
        When when = clockOf(id, Patient.EMPTY).when(typed);
        if (key == null) {
            edits.add(id, patientId, form.list(), when, entry);
        } else {
            edits.correct(id, patientId, form.list(), key, when, entry);
        }
        return Redirects.goTo(
                Links.record(id, patientId), "The " + form.noun() + (key == null ? " is added." : " is corrected."));
    }

    private PatientClock clockOf(String id, Patient patient) {
        return PatientClock.of(patient, populations.modelOf(id), populations.axisOf(id));
    }

    private ModelAndView page(String template, String id, String patientId, Patient patient) {
        CatalogModel model = populations.modelOf(id);
        return new ModelAndView(template)
                .addObject("population", populations.get(id))
                .addObject("model", model)
                .addObject("patientId", patientId)
                .addObject("patient", patient)
                .addObject("covariates", CovariateField.allOf(model.spec()));
    }
}
