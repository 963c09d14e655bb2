package dev.priory.dashboard;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.platform.audit.AuditContext;
import dev.priory.platform.web.ApiException;
import dev.priory.population.Patients;
import dev.priory.population.Populations;
import dev.priory.population.RecordEdits;
import dev.priory.population.records.EntryList;
import dev.priory.population.records.Patient;
import dev.priory.population.units.Moment;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.ModelAndView;

/** Enters a new patient, and corrects what was entered: the diagnosis, the covariates' first values and time zero. */
@Controller
@RequestMapping(Links.ROOT + "/populations/{id}")
class PatientDetailPages {
    private final Populations populations;
    private final Patients patients;
    private final RecordEdits edits;

    PatientDetailPages(Populations populations, Patients patients, RecordEdits edits) {
        this.populations = populations;
        this.patients = patients;
        this.edits = edits;
    }

    @GetMapping("/new-patient")
    ModelAndView blank(@PathVariable String id) {
        return form(id, Patient.EMPTY);
    }

    @PostMapping("/new-patient")
    ModelAndView create(@PathVariable String id, @RequestParam Map<String, String> typed) {
        var form = new FormFields(typed);
        String patientId = form.requiredText("patientId");
        AuditContext.current().ifPresent(visit -> visit.patient(patientId));
        patients.create(id, patientId, described(id, Patient.EMPTY, form));
        return Redirects.goTo(Links.record(id, patientId), "The patient is added.");
    }

    @GetMapping("/patients/{patientId}/details")
    ModelAndView show(@PathVariable String id, @PathVariable String patientId) {
        return form(id, patients.get(id, patientId)).addObject("patientId", patientId);
    }

    @PostMapping("/patients/{patientId}/details")
    ModelAndView correct(
            @PathVariable String id, @PathVariable String patientId, @RequestParam Map<String, String> typed) {
        edits.edit(id, patientId, stored -> {
            if (!keyOfDetails(stored).equals(typed.get("seen"))) {
                throw ApiException.conflict(
                        "", "someone has changed these details meanwhile, so nothing was saved; reload the page");
            }
            return described(id, stored, new FormFields(typed));
        });
        return Redirects.goTo(Links.record(id, patientId), "The details are corrected.");
    }

    private static String keyOfDetails(Patient patient) {
        return EntryList.keyOf(
                Arrays.asList(patient.diagnosis(), patient.timeZero(), new TreeMap<>(patient.covariates())));
    }

    private ModelAndView form(String id, Patient patient) {
        CatalogModel model = populations.modelOf(id);
        PatientClock clock = PatientClock.of(patient, model, populations.axisOf(id));
        var fields = new HashMap<String, String>();
        fields.put("diagnosis", Objects.requireNonNullElse(patient.diagnosis(), ""));
        patient.covariates()
                .forEach((name, value) ->
                        fields.put(CovariateField.of(name, model.spec()).field(), FormFields.written(value)));
        if (patient.timeZero() != null) {
            fields.putAll(clock.fieldsOf(Moment.of(patient.timeZero())));
        }
        boolean firstEntryGivesZero = clock.dated() && clock.zero() == null;
        return new ModelAndView("details")
                .addObject("population", populations.get(id))
                .addObject("model", model)
                .addObject("patient", patient)
                .addObject("covariates", CovariateField.allOf(model.spec()))
                .addObject("asksForZero", !firstEntryGivesZero && clock.axis().takesDates())
                .addObject("seen", keyOfDetails(patient))
                .addObject("stored", fields);
    }

    /** Entries that have clock times keep them when time zero moves. */
    private Patient described(String id, Patient patient, FormFields form) {
        CatalogModel model = populations.modelOf(id);
        PatientClock clock = PatientClock.of(patient, model, populations.axisOf(id));
        Patient described =
                patient.withDetails(form.text("diagnosis"), patient.timeZero(), covariates(form, model.spec()));
        if (form.text("date") == null && form.text("clock") == null) {
            return described;
        }
        Moment zero = clock.moment(form);
        OffsetDateTime before = clock.zero();
        if (before != null && before.toEpochSecond() == zero.start().toEpochSecond()) {
            return described;
        }
        return described
                .withDetails(described.diagnosis(), zero.start(), described.covariates())
                .shifted(before == null ? 0 : -clock.axis().timeOf(dayIfBothAre(zero, before, clock), before));
    }

    /** From one midnight to another is a whole number of days, though the clocks change between them. */
    private static Moment dayIfBothAre(Moment zero, OffsetDateTime before, PatientClock clock) {
        return new Moment(zero.start(), isMidnight(zero.start(), clock) && isMidnight(before, clock));
    }

    private static boolean isMidnight(OffsetDateTime time, PatientClock clock) {
        return Moment.of(clock.axis().dayOf(time), clock.axis().zone()).start().isEqual(time);
    }

    private static Map<String, Double> covariates(FormFields form, ModelSpec model) {
        var values = new TreeMap<String, Double>();
        for (CovariateField covariate : CovariateField.allOf(model)) {
            Double value = covariate.read(form);
            if (value != null) {
                values.put(covariate.name(), value);
            }
        }
        return values;
    }
}
