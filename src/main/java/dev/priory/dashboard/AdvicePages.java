package dev.priory.dashboard;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.advice.RegimenRanking.Regimen;
import dev.priory.engine.model.spec.TreatmentSpec;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import dev.priory.population.Patients;
import dev.priory.population.Populations;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import dev.priory.prediction.Advice;
import dev.priory.prediction.CandidateReadings;
import dev.priory.prediction.MeasurementAdvice;
import dev.priory.prediction.MeasurementAdviceRequest;
import dev.priory.prediction.Range;
import dev.priory.prediction.RegimenSearchBuilder;
import dev.priory.prediction.RegimenSearchResult;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.ModelAndView;

/** The two panels of a patient's page that say which dose to give, and which measurement to take next. */
@Controller
@RequestMapping(Links.ROOT + "/populations/{id}/patients/{patientId}")
class AdvicePages {
    /** The forms' words for the fields of the API's requests. */
    private static final Map<String, String> LABELS = Map.of(
            "amountRange", "Amounts",
            "intervals", "Intervals",
            "start", "First dose at",
            "courseLength", "Course length",
            "duration", "Infused over",
            "success", "Works if",
            "safety", "Is safe if",
            "timeRange", "Times",
            "lowerLimit", "Lower assay limit");

    private final Populations populations;
    private final Patients patients;
    private final Advice advice;

    AdvicePages(Populations populations, Patients patients, Advice advice) {
        this.populations = populations;
        this.patients = patients;
        this.advice = advice;
    }

    @GetMapping("/advice")
    ModelAndView forms(@PathVariable String id, @PathVariable String patientId) {
        CatalogModel model = populations.modelOf(id);
        Patient record = patients.get(id, patientId);
        Subject patient = Subjects.of(patientId, record, model);
        String zero = PatientClock.of(record, model, populations.axisOf(id)).start();
        return new ModelAndView("advice :: forms")
                .addObject("here", Links.patient(id, patientId))
                .addObject("model", model)
                .addObject("observables", AdviceDefaults.measurable(model.model()))
                .addObject("zero", zero.isEmpty() ? null : zero)
                .addObject("fields", new AdviceDefaults())
                .addObject("doses", AdviceDefaults.regimens(model.model(), patient))
                .addObject("readings", AdviceDefaults.readings(model.model(), patient));
    }

    /** Without intervals, the regimens are single doses. */
    @PostMapping("/regimens")
    ModelAndView regimens(
            @PathVariable String id,
            @PathVariable String patientId,
            @RequestParam String input,
            @RequestParam double start,
            @RequestParam double from,
            @RequestParam double to,
            @RequestParam double step,
            @RequestParam(defaultValue = "") String intervals,
            @RequestParam(required = false) @Nullable Double courseLength,
            @RequestParam(required = false) @Nullable Double duration,
            @RequestParam String success,
            @RequestParam(defaultValue = "") String safety,
            @RequestParam double wanted) {
        List<Double> gaps = numbers(intervals);
        if (gaps.isEmpty() != (courseLength == null)) {
            throw new InvalidInputException(
                    "", "give both intervals and the length of the course, or neither for a single dose");
        }
        if (!(wanted > 0 && wanted <= 100)) {
            throw new InvalidInputException("", "the wanted chance must be above 0% and at most 100%");
        }
        RegimenSearchResult result = inFormWords(() -> advice.searchRegimens(
                id,
                new RegimenSearchBuilder(patientId, start)
                        .amounts(input, new Range(from, to, step))
                        .every(gaps, duration)
                        .lasting(gaps.isEmpty() ? Integer.valueOf(1) : null, courseLength)
                        .wanting(safety.isBlank() ? null : safety, wanted / 100)
                        .byFormula(success)));
        CatalogModel model = populations.modelOf(id);
        String unit = Objects.requireNonNull(model.model().inputs().get(input)).unit();
        Regimen shown = Verdicts.regimen(result);
        return new ModelAndView("advice :: regimens")
                .addObject("result", result)
                .addObject("clock", clockOf(id, patientId))
                .addObject("shown", shown)
                .addObject(
                        "rows",
                        Stream.concat(Stream.ofNullable(shown), result.regimens().stream())
                                .distinct()
                                .toList())
                .addObject("model", model)
                .addObject("limited", !safety.isBlank())
                .addObject("unit", Objects.requireNonNullElse(unit, ""))
                .addObject("timeUnit", Objects.requireNonNullElse(model.spec().timeUnit(), ""))
                .addObject("charts", AdviceCharts.of(result, unit, model.spec().timeUnit()));
    }

    /** An empty {@code observable} stands for all. A model without treatments is asked about a {@code success} instead. */
    @PostMapping("/readings")
    ModelAndView readings(
            @PathVariable String id,
            @PathVariable String patientId,
            @RequestParam(required = false) @Nullable String treatment,
            @RequestParam(required = false) @Nullable String success,
            @RequestParam(defaultValue = "") String observable,
            @RequestParam double from,
            @RequestParam double to,
            @RequestParam double step,
            @RequestParam(required = false) @Nullable Double lowerLimit,
            @RequestParam(defaultValue = "false") boolean underTreatment) {
        CatalogModel model = populations.modelOf(id);
        List<String> names = observable.isEmpty() ? AdviceDefaults.measurable(model.model()) : List.of(observable);
        if (names.size() > 1 && lowerLimit != null) {
            throw new InvalidInputException("", "an assay's lower limit belongs to one observable; choose that one");
        }
        MeasurementAdvice result = inFormWords(() -> advice.adviseMeasurement(
                id,
                new MeasurementAdviceRequest(
                        patientId,
                        null,
                        null,
                        treatment,
                        success == null ? null : Map.of("own doses", new TreatmentSpec(null, null, success, null)),
                        underTreatment,
                        names.stream()
                                .map(name -> new CandidateReadings(
                                        name, null, new Range(from, to, step), null, lowerLimit, null))
                                .toList())));
        return new ModelAndView("advice :: readings")
                .addObject("result", result)
                .addObject("model", model)
                .addObject("clock", clockOf(id, patientId))
                .addObject("telling", Verdicts.isTelling(result))
                .addObject("limited", lowerLimit != null)
                .addObject("timeUnit", Objects.requireNonNullElse(model.spec().timeUnit(), ""))
                .addObject("charts", AdviceCharts.of(result, model.spec().timeUnit()));
    }

    private PatientClock clockOf(String id, String patientId) {
        return PatientClock.of(patients.get(id, patientId), populations.modelOf(id), populations.axisOf(id));
    }

    /** Spring's own conversion drops spaces, and would read "8 12" as 812. */
    private static List<Double> numbers(String intervals) {
        try {
            return Pattern.compile("[,\\s]+")
                    .splitAsStream(intervals)
                    .filter(word -> !word.isEmpty())
                    .map(word -> new BigDecimal(word).doubleValue())
                    .toList();
        } catch (NumberFormatException e) {
            throw new InvalidInputException("", "Intervals: give numbers with commas between them, such as 8, 12");
        }
    }

    private static <T> T inFormWords(Supplier<T> request) {
        try {
            return request.get();
        } catch (InvalidInputException e) {
            throw new InvalidInputException(
                    e.problems().stream().map(AdvicePages::labelled).toList());
        }
    }

    private static Problem labelled(Problem problem) {
        String[] path = problem.location()
                .replaceFirst("^(candidates\\[\\d+]|treatments\\.[^.]+)\\.", "")
                .split("\\.", 2);
        String label = LABELS.get(path[0]);
        return label == null
                ? problem
                : new Problem("", label + ": " + (path.length > 1 ? path[1] + " " : "") + problem.message());
    }
}
