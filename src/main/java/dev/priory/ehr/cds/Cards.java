package dev.priory.ehr.cds;

import dev.priory.ehr.fhir.FhirPreviews;
import dev.priory.ehr.fhir.read.Entry;
import dev.priory.ehr.fhir.read.Orders;
import dev.priory.engine.model.Model;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.platform.audit.AuditContext;
import dev.priory.platform.web.Text;
import dev.priory.population.Populations;
import dev.priory.population.units.UnreadableException;
import dev.priory.priors.ActivePriors;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Answers a call. The EHR's records are added to the stored patient for this one prediction, and are not stored in them. */
@Service
class Cards {
    private final Populations populations;
    private final ActivePriors activePriors;
    private final CourseReader courses;
    private final TreatmentCards treatmentCards;
    private final TargetCards targetCards;
    private final InstantSource clock;

    Cards(
            Populations populations,
            ActivePriors activePriors,
            CourseReader courses,
            TreatmentCards treatmentCards,
            TargetCards targetCards,
            InstantSource clock) {
        this.populations = populations;
        this.activePriors = activePriors;
        this.courses = courses;
        this.treatmentCards = treatmentCards;
        this.targetCards = targetCards;
        this.clock = clock;
    }

    /** Nothing where the patient is not on the drug, or the orders in hand are for something else. */
    Optional<Card> answer(String populationId, HookCall call, String baseUrl) {
        AuditContext.current().ifPresent(visit -> visit.patient(call.patientId()));
        var visit = new Visit(
                populationId,
                populations.modelOf(populationId),
                populations.axisOf(populationId),
                call,
                clock.instant(),
                baseUrl);
        if (call.drafts() != null && visit.drafts().isEmpty()) {
            return Optional.empty();
        }
        try {
            requireReady(visit, populations.settingsOf(populationId).fhirBase());
            FhirPreviews.Preview preview = courses.preview(visit);
            if (!call.entries().gaps().isEmpty() && !CourseReader.isSurelyUntreated(visit, preview)) {
                throw new NoNumber(NoNumber.INCOMPLETE, call.entries().gaps());
            }
            try {
                Optional<CurrentCourse> course = CourseReader.current(visit, preview);
                return course.isEmpty() ? Optional.empty() : Optional.of(card(visit, course.get(), preview.stored()));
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

    private Card card(Visit visit, CurrentCourse found, boolean stored) throws NoNumber {
        var warnings = new ArrayList<String>();
        Optional<DraftOrder> draft = draftOf(visit, warnings);
        CurrentCourse course = found.warning(warnings);
        String storedId = stored ? visit.call().patientId() : null;
        return visit.model().model().targets().isEmpty()
                ? treatmentCards.card(visit, course, draft, storedId)
                : targetCards.card(visit, course, draft, storedId);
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
