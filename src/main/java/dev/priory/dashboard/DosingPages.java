package dev.priory.dashboard;

import dev.priory.catalog.CatalogModel;
import dev.priory.engine.advice.RegimenSpec;
import dev.priory.engine.model.ExposureKind;
import dev.priory.engine.model.Input;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Target;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.platform.web.ApiException;
import dev.priory.population.Patients;
import dev.priory.population.Populations;
import dev.priory.population.records.EntryList;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import dev.priory.prediction.Advice;
import dev.priory.prediction.AppliedTarget;
import dev.priory.prediction.JudgedRegimen;
import dev.priory.prediction.NewDecision;
import dev.priory.prediction.PredictionRequest;
import dev.priory.prediction.Predictions;
import dev.priory.prediction.RecordedPrediction;
import dev.priory.prediction.RegimenSearchResult;
import dev.priory.priors.ActivePriors;
import dev.priory.priors.Priors;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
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

    private static final Map<String, String> LABELS = Map.of(
            "amount",
            "Amount",
            "interval",
            "Every",
            "duration",
            "Infused over",
            "loadingDose",
            "Loading dose",
            "pause",
            "Pause first",
            "start",
            "Start at",
            "time",
            "Start at",
            "date",
            "Start at",
            "clock",
            "Start at");

    /** {@code seen} names the record and the priors that the answer is for. */
    private record Case(
            String populationId,
            String patientId,
            Patient patient,
            CatalogModel model,
            PatientClock clock,
            String seen) {}

    /** {@code regimens} are those worth a row. */
    private record Shortlist(
            RegimenSearchResult search,
            AppliedTarget target,
            Map<RegimenTable.Role, RegimenSpec> roles,
            List<RegimenSpec> regimens) {
        /** A prediction judges the current regimen unasked. */
        List<RegimenSpec> alternatives() {
            return regimens.stream()
                    .filter(regimen -> !regimen.equals(roles.get(RegimenTable.Role.CURRENT)))
                    .toList();
        }
    }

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
        Case one = open(id, patientId);
        Optional<RecordedPrediction> last = predictions.lastDecision(id, patientId);
        DosingQuestion question = typed.isEmpty() && last.isPresent()
                ? DosingQuestion.like(last.get().input())
                : DosingQuestion.of(typed);
        Shortlist list = inFormWords(() -> shortlist(one, question, last));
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
                .addObject(
                        "warnings",
                        Stream.concat(list.search().warnings().stream(), uninfused(one, list.target()).stream())
                                .toList())
                .addObject("prior", priors.get(list.search().priorId()))
                .addObject("chart", RegimenChart.of(one.model(), subject, aim, table, drawn, times));
    }

    /** The question is asked again, so that the record keeps the alternatives and the warnings that were shown. */
    @PostMapping("/decisions")
    ModelAndView decide(
            @PathVariable String id, @PathVariable String patientId, @RequestParam Map<String, String> typed) {
        Case one = open(id, patientId);
        var form = new FormFields(typed);
        String key = form.text("regimen");
        if (key == null) {
            throw new InvalidInputException("", "pick the regimen to record");
        }
        var question = DosingQuestion.of(typed);
        Shortlist list = shortlist(one, question, predictions.lastDecision(id, patientId));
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
                                uninfused(one, list.target()).stream())
                        .toList());
        return Redirects.goTo(
                Links.to("predictions", recorded.id()),
                "The decision is recorded. Add each dose to the record when it is given.");
    }

    /** Where the recommended regimen would start too high, the shortest pause after which it does not. */
    private Optional<Double> pauseFor(Case one, DosingQuestion question, Shortlist list, TargetWords aim) {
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
            Case one, DosingQuestion question, Shortlist list, List<RegimenSpec> regimens, List<Double> times) {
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

    /** The field for the infusion time is easily left empty, and a bolus has a far higher peak. */
    private static Optional<Warning> uninfused(Case one, AppliedTarget applied) {
        Model model = one.model().model();
        boolean usuallyInfused = Objects.requireNonNull(model.targets().get(applied.name()))
                                .durationOf(1)
                        != null
                && Objects.requireNonNull(model.inputs().get(applied.input())).pace() == Input.Pace.AT_ONCE;
        return one.patient().doses().stream()
                .filter(dose -> usuallyInfused
                        && dose.input().equals(applied.input())
                        && dose.duration() == null
                        && dose.rate() == null)
                .findFirst()
                .map(
                        dose -> new Warning(
                                WarningCode.CHECK_THE_RECORD,
                                "The dose at " + one.clock().phrase(dose.time())
                                        + " has no infusion time, so it counts as given all at once. This drug is usually infused."));
    }

    private Case open(String id, String patientId) {
        Patient patient = patients.get(id, patientId);
        CatalogModel model = populations.modelOf(id);
        return new Case(
                id,
                patientId,
                patient,
                model,
                PatientClock.of(patient, model, populations.axisOf(id)),
                EntryList.keyOf(List.of(
                        patient, activePriors.get(id, HttpStatus.CONFLICT).fingerprint())));
    }

    /** Where the result is not to be used, only a regimen that the user has typed in is listed. */
    private Shortlist shortlist(Case one, DosingQuestion question, Optional<RecordedPrediction> last) {
        Model model = one.model().model();
        RegimenSearchResult search =
                advice.searchRegimens(one.populationId(), question.search(one.patientId(), model, one.clock()));
        AppliedTarget applied = Objects.requireNonNull(search.target());
        Target target = Objects.requireNonNull(model.targets().get(applied.name()));
        var roles = new EnumMap<RegimenTable.Role, RegimenSpec>(RegimenTable.Role.class);
        question.own(target, model.spec().timeUnit()).ifPresent(own -> roles.put(RegimenTable.Role.OWN, own));
        if (Formats.unusable(search.warnings()) != null) {
            return new Shortlist(search, applied, roles, List.copyOf(roles.values()));
        }
        Optional.ofNullable(search.recommended())
                .ifPresent(best -> roles.put(RegimenTable.Role.RECOMMENDED, best.regimen()));
        Optional.ofNullable(search.current()).ifPresent(now -> roles.put(RegimenTable.Role.CURRENT, now.regimen()));
        last.filter(earlier -> Objects.requireNonNull(earlier.target()).input().equals(applied.input()))
                .map(earlier ->
                        Objects.requireNonNull(earlier.decision()).chosen().regimen())
                .ifPresent(chosen -> roles.put(
                        RegimenTable.Role.DECIDED,
                        new RegimenSpec(chosen.amount(), chosen.interval(), chosen.duration(), null, null, null)));
        return new Shortlist(
                search,
                applied,
                roles,
                Stream.concat(
                                roles.values().stream(),
                                Objects.requireNonNull(search.alternatives()).stream()
                                        .map(JudgedRegimen::regimen))
                        .distinct()
                        .limit(RegimenTable.MOST_CURVES)
                        .toList());
    }

    private static <T> T inFormWords(Supplier<T> request) {
        try {
            return request.get();
        } catch (InvalidInputException e) {
            throw new InvalidInputException(
                    e.problems().stream().map(DosingPages::labelled).toList());
        }
    }

    private static Problem labelled(Problem problem) {
        String label = Arrays.stream(ExposureKind.values())
                .filter(kind -> problem.location().matches("(limits|safetyLimits)\\." + kind.field() + ".*"))
                .map(kind -> Formats.sentence(kind.inWords()))
                .findFirst()
                .orElse(LABELS.get(problem.location()));
        return label == null ? problem : new Problem("", label + ": " + problem.message());
    }
}
