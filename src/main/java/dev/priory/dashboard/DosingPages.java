package dev.priory.dashboard;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.advice.RegimenSpec;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.WarningCode;
import dev.priory.platform.web.ApiException;
import dev.priory.population.Patients;
import dev.priory.population.Populations;
import dev.priory.population.records.EntryList;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import dev.priory.prediction.Advice;
import dev.priory.prediction.NewDecision;
import dev.priory.prediction.PredictionRequest;
import dev.priory.prediction.Predictions;
import dev.priory.prediction.RecordedPrediction;
import dev.priory.priors.ActivePriors;
import dev.priory.priors.Priors;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.ModelAndView;

/** The top of a patient's page where the model has a target: what each regimen gives, and recording the choice. */
@Controller
@RequestMapping(Links.ROOT + "/populations/{id}/patients/{patientId}")
class DosingPages {

    /** A pause is looked for in so many steps of half an interval. */
    private static final int PAUSE_STEPS = 12;

    private final Populations populations;
    private final Patients patients;
    private final Priors priors;
    private final ActivePriors activePriors;
    private final Advice advice;
    private final Predictions predictions;

    DosingPages(
            Populations populations,
            Patients patients,
            Priors priors,
            ActivePriors activePriors,
            Advice advice,
            Predictions predictions) {
        this.populations = populations;
        this.patients = patients;
        this.priors = priors;
        this.activePriors = activePriors;
        this.advice = advice;
        this.predictions = predictions;
    }

    /** Unless the form says otherwise, the target is that of the last decision, with its limits. */
    @GetMapping("/dosing")
    ModelAndView compare(
            @PathVariable String id, @PathVariable String patientId, @RequestParam Map<String, String> typed) {
        DosingCase one = open(id, patientId);
        DosingQuestion question = one.lastDecision()
                .filter(last -> typed.isEmpty())
                .map(last -> DosingQuestion.like(last.input()))
                .orElseGet(() -> DosingQuestion.of(typed));
        Shortlist list = DosingProblems.inFormWords(() -> shortlist(one, question));
        Subject subject = Subjects.of(patientId, one.patient(), one.model());
        List<Double> times = RegimenChart.times(subject, list.target(), list.regimens());
        RecordedPrediction drawn = preview(one, question, list, list.alternatives(), times);
        var table = RegimenTable.of(
                RegimenTable.judgedIn(drawn).filter(judged -> list.regimens().contains(judged.regimen())),
                list.roles());
        var aim = new TargetWords(one.model().model(), list.target(), one.clock());
        return new ModelAndView("dosing :: live")
                .addObject("here", Links.patient(id, patientId))
                .addObject("editing", Links.record(id, patientId))
                .addObject("model", one.model())
                .addObject("clock", one.clock())
                .addObject("question", question)
                .addObject("seen", one.seen())
                .addObject("aim", aim)
                .addObject("table", table)
                .addObject("pause", pauseFor(one, question, list, aim).orElse(null))
                .addObject(
                        "tried",
                        RegimenTable.of(Objects.requireNonNull(list.search().alternatives()).stream(), list.roles()))
                .addObject("warnings", one.warnings(list.search(), list.target()))
                .addObject("prior", priors.get(list.search().priorId()))
                .addObject("chart", RegimenChart.of(one.model(), subject, aim, table, drawn, times));
    }

    /** The question is asked again, so that the record keeps the alternatives and the warnings that were shown. */
    @PostMapping("/decisions")
    ModelAndView decide(
            @PathVariable String id, @PathVariable String patientId, @RequestParam Map<String, String> typed) {
        DosingCase one = open(id, patientId);
        var form = new FormFields(typed);
        String key = form.text("regimen");
        if (key == null) {
            throw new InvalidInputException("", "pick the regimen to record");
        }
        var question = DosingQuestion.of(typed);
        Shortlist list = shortlist(one, question);
        RegimenSpec chosen = list.regimens().stream()
                .filter(regimen ->
                        EntryList.keyOf(regimen).equals(key) && one.seen().equals(form.text("seen")))
                .findFirst()
                .orElseThrow(
                        () -> ApiException.conflict(
                                "",
                                "the patient's record or the model's estimate has changed since this page was shown, so nothing was recorded; reload the page"));
        RecordedPrediction recorded = predictions.predict(
                id,
                new PredictionRequest(
                        patientId,
                        null,
                        null,
                        null,
                        null,
                        list.target().name(),
                        question.limits("limits"),
                        question.limits("safetyLimits"),
                        question.start(one.clock()),
                        null,
                        list.alternatives(),
                        new NewDecision(chosen, form.text("note"))),
                patientId,
                Stream.concat(
                                list.search().warnings().stream()
                                        .filter(warning -> warning.is(WarningCode.TARGET_NOT_REACHED)),
                                one.uninfused(list.target()).stream())
                        .toList());
        return Redirects.goTo(
                Links.to("predictions", recorded.id()),
                "The decision is recorded. Add each dose to the record when it is given.");
    }

    /** Where the recommended regimen would start too high, the shortest pause after which it does not. */
    private Optional<Double> pauseFor(DosingCase one, DosingQuestion question, Shortlist list, TargetWords aim) {
        RegimenSpec best = list.roles().get(RegimenTable.Role.RECOMMENDED);
        if (best == null || !Formats.isHighAtFirst(list.search().warnings())) {
            return Optional.empty();
        }
        List<RegimenSpec> paused = IntStream.rangeClosed(1, PAUSE_STEPS)
                .mapToObj(step -> new RegimenSpec(
                        best.amount(),
                        best.interval(),
                        best.duration(),
                        best.loadingDose(),
                        best.loadingDuration(),
                        step * best.interval() / 2))
                .toList();
        return Objects.requireNonNull(
                        preview(one, question, list, paused, List.of()).alternatives())
                .stream()
                .filter(judged -> !aim.startsHigh(judged))
                .findFirst()
                .map(judged -> judged.regimen().pause());
    }

    private RecordedPrediction preview(
            DosingCase one, DosingQuestion question, Shortlist list, List<RegimenSpec> regimens, List<Double> times) {
        return predictions.preview(
                one.populationId(),
                new PredictionRequest(
                        null,
                        one.patient(),
                        list.search().priorId(),
                        null,
                        times,
                        list.target().name(),
                        question.limits("limits"),
                        question.limits("safetyLimits"),
                        list.target().start(),
                        null,
                        regimens,
                        null));
    }

    private DosingCase open(String id, String patientId) {
        Patient patient = patients.get(id, patientId);
        CatalogModel model = populations.modelOf(id);
        return new DosingCase(
                id,
                patientId,
                patient,
                model,
                PatientClock.of(patient, model, populations.axisOf(id)),
                EntryList.keyOf(List.of(
                        patient, activePriors.get(id, HttpStatus.CONFLICT).fingerprint())),
                predictions.lastDecision(id, patientId));
    }

    private Shortlist shortlist(DosingCase one, DosingQuestion question) {
        return Shortlist.of(
                one,
                question,
                advice.searchRegimens(
                        one.populationId(),
                        question.search(one.patientId(), one.model().model(), one.clock())));
    }
}
