package dev.priory.estimation;

import dev.priory.engine.fit.EstimationSettings;
import dev.priory.engine.fit.Estimator;
import dev.priory.engine.model.Model;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.report.InvalidInputException;
import java.util.List;

/**
 * What an estimation needs, kept so that one that waits need not read its patients again and again.
 *
 * @param patients how many it was worked out for; it is out of date once one of them is deleted
 * @param heapBytes the part of a worker's heap that the fit takes
 * @param lengthy whether the fit was tried as a short one, and was not
 */
public record Workload(int patients, long heapBytes, boolean lengthy) {

    /** Throws {@link InvalidInputException} if the request is wrong for these patients, or too large for this heap. */
    public static Workload of(Model model, List<Subject> subjects, EstimationSettings settings, long heapBytes) {
        InvalidInputException.throwIfAny(Estimator.check(model, subjects, settings, heapBytes));
        return new Workload(
                subjects.size(), Math.min(heapBytes, Estimator.heapNeeded(model, subjects, settings)), false);
    }

    public Workload asLengthy() {
        return new Workload(patients, heapBytes, true);
    }
}
