package dev.priory.ehr.cds;

import dev.priory.catalog.CatalogModel;
import dev.priory.ehr.fhir.FhirImports;
import dev.priory.ehr.fhir.read.Entry;
import dev.priory.ehr.fhir.read.Orders;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.spec.TreatmentSpec;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Warning;
import dev.priory.engine.report.WarningCode;
import dev.priory.platform.audit.AuditContext;
import dev.priory.platform.web.Text;
import dev.priory.population.PopulationSettings;
import dev.priory.population.Populations;
import dev.priory.population.records.Patient;
import dev.priory.population.records.Subjects;
import dev.priory.population.units.TimeAxis;
import dev.priory.population.units.UnreadableException;
import dev.priory.prediction.CurrentRegimen;
import dev.priory.prediction.PredictionRequest;
import dev.priory.prediction.Predictions;
import dev.priory.prediction.RecordedPrediction;
import dev.priory.priors.ActivePriors;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Answers a call. The EHR's records are added to the stored patient for this one prediction, and are not stored in them. */
@Service
class Cards {
    private final Populations populations;
    private final ActivePriors activePriors;
    private final CourseReader courses;
    private final Predictions predictions;
    private final DoseSuggestions suggestions;
    private final TargetCards targetCards;
    private final InstantSource clock;

    Cards(
            Populations populations,
            ActivePriors activePriors,
            CourseReader courses,
            Predictions predictions,
            DoseSuggestions suggestions,
            TargetCards targetCards,
            InstantSource clock) {
        this.populations = populations;
        this.activePriors = activePriors;
        this.courses = courses;
        this.predictions = predictions;
        this.suggestions = suggestions;
        this.targetCards = targetCards;
        this.clock = clock;
    }

    /** Nothing where the patient is not on the drug, or the orders in hand are for something else. */
    Optional<Card> answer(String populationId, HookCall call, String baseUrl) {
        AuditContext.current().ifPresent(visit -> visit.patient(call.patientId()));
        CatalogModel model = populations.modelOf(populationId);
        PopulationSettings settings = populations.settingsOf(populationId);
        var axis = new TimeAxis(model.spec().timeUnit(), Objects.requireNonNullElse(settings.zone(), ZoneOffset.UTC));
        var visit = new Visit(populationId, model, axis, call, clock.instant());
        if (call.drafts() != null && visit.drafts().isEmpty()) {
            return Optional.empty();
        }
        try {
            requireReady(visit, settings.fhirBase());
            FhirImports.Preview preview = courses.preview(visit);
            if (!call.entries().gaps().isEmpty() && !CourseReader.isSurelyUntreated(visit, preview)) {
                throw new NoNumber(NoNumber.INCOMPLETE, call.entries().gaps());
            }
            try {
                Optional<CurrentCourse> course = CourseReader.current(visit, preview);
                return course.isEmpty()
                        ? Optional.empty()
                        : Optional.of(card(visit, course.get(), preview.stored(), baseUrl));
            } catch (NoNumber e) {
                // Somebody has enrolled a stored patient, and would wonder at silence.
                return e.isOver() && !preview.stored() ? Optional.empty() : Optional.of(e.card());
            }
        } catch (NoNumber e) {
            return Optional.of(e.card());
        } catch (UnreadableException e) {
            return Optional.of(new NoNumber(NoNumber.UNALIGNED, e.reason()).card());
        } catch (InvalidInputException e) {
            return Optional.of(new NoNumber(
                            "the model cannot use the patient's data",
                            e.problems().stream()
                                    .map(problem -> problem.location() + ": " + problem.message())
                                    .toList())
                    .card());
        }
    }

    private void requireReady(Visit visit, @Nullable String fhirBase) throws NoNumber {
        HookCall call = visit.call();
        Model model = visit.model().model();
        if ((model.treatments().isEmpty() && model.targets().isEmpty())
                || activePriors.find(visit.populationId()).isEmpty()) {
            throw new NoNumber(
                    "this service is not ready",
                    "The population needs an active prior, and its model a treatment or a target.");
        }
        if (fhirBase != null && !call.fhirServer().isEmpty() && !fhirBase.equals(call.fhirServer())) {
            throw new NoNumber(
                    "this service is set up for another EHR",
                    "The call's fhirServer is not the population's fhirBase, so the patient's id may be someone else's.");
        }
    }

    private Card card(Visit visit, CurrentCourse course, boolean stored, String baseUrl) throws NoNumber {
        Model model = visit.model().model();
        var warnings = new ArrayList<>(course.warnings());
        Optional<DraftOrder> draft = draftOf(visit, warnings);
        if (!model.targets().isEmpty()) {
            return targetCards.card(visit, course, draft, warnings, stored, baseUrl);
        }
        if (draft.isPresent() && !draft.get().isTimed()) {
            warnings.add("The draft orders were not judged, as each of them needs a start of its own.");
        }
        return byTreatments(visit, course, draft.filter(DraftOrder::isTimed), warnings, stored, baseUrl);
    }

    private Card byTreatments(
            Visit visit,
            CurrentCourse course,
            Optional<DraftOrder> draft,
            List<String> warnings,
            boolean stored,
            String baseUrl)
            throws NoNumber {
        Model model = visit.model().model();
        OpenDecision decision = OpenDecision.of(
                visit.model(),
                course.record(),
                draft.flatMap(order -> order.firstDose(visit.axis().zone())).orElse(null),
                visit.now());
        warnings.addAll(decision.warnings());
        Patient patient = decision.record().patient();

        var added = new LinkedHashMap<String, TreatmentSpec>();
        Optional<Aim> aim = Aim.of(model, decision.start());
        Optional<DraftOrder.Alternative> drafted =
                draft.flatMap(order -> aim.map(shared -> order.scaled(1, shared, decision.record())));
        Optional<DraftOrder.Alternative> better = draft.flatMap(order ->
                aim.flatMap(shared -> suggestions.betterThan(order, shared, decision.record(), visit.populationId())));
        Stream.concat(drafted.stream(), better.stream()).forEach(one -> added.put(one.name(), one.treatment()));
        if (draft.isPresent() && aim.isEmpty()) {
            warnings.add(
                    "The draft order was not judged, as this model's treatments have fixed times or differ in their aim.");
        }
        aim.ifPresent(shared -> added.putAll(shared.continuing(
                visit.standingOrder().filter(order -> draft.isEmpty()).orElse(null),
                CurrentRegimen.of(Subjects.of("in view", patient, visit.model()).course(), visit.axis())
                        .orElse(null),
                model,
                visit.axis())));

        RecordedPrediction prediction = predictions.predict(
                visit.populationId(),
                new PredictionRequest(null, patient, null, added.isEmpty() ? null : added, null),
                stored ? visit.call().patientId() : null,
                warnings.stream()
                        .map(note -> new Warning(WarningCode.CHECK_THE_RECORD, note))
                        .toList());
        Card card = Card.of(
                prediction,
                Stream.concat(added.keySet().stream(), decision.treatments().stream())
                        .toList(),
                Stream.concat(decision.remarks().stream(), course.remarks().stream())
                        .toList(),
                baseUrl);
        return better.filter(best -> DoseSuggestions.bearsOut(prediction, drafted.orElseThrow(), best))
                .map(best -> card.suggesting(best.regimen(), draft.orElseThrow().rewritten(best.factor())))
                .orElse(card);
    }

    private static Optional<DraftOrder> draftOf(Visit visit, List<String> warnings) {
        if (visit.call().hook().equals(HookService.VIEW)) {
            return Optional.empty();
        }
        List<Entry> drafts = visit.drafts();
        if (drafts.isEmpty()) {
            warnings.add("The call has no draftOrders, so no order was judged.");
            return Optional.empty();
        }
        try {
            DraftOrder draft = DraftOrder.of(drafts, visit.orders(), visit.now());
            Orders.Order order = visit.model().model().targets().isEmpty()
                    ? draft.order()
                    : draft.order().atUsualPace();
            order.assumptions().forEach(assumed -> warnings.add("The draft order: " + assumed));
            return Optional.of(draft);
        } catch (UnreadableException e) {
            warnings.add("The draft order was not judged: " + Text.storable(e.reason()));
            return Optional.empty();
        }
    }
}
