package dev.priory.engine.methods;

import java.util.List;

/** An estimator of a prior's weights. */
public interface PriorMethod {
    /** The tunings to choose among, from the smoothest to the roughest. */
    List<Tuning> tunings();

    /** The NPMLE on the nodes that this method may use. It shows how much the method's smoothing hides. */
    Tuning.Solver unsmoothed();
}
