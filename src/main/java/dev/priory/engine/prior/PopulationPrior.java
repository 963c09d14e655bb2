package dev.priory.engine.prior;

import dev.priory.engine.distribution.ParameterSpace;
import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.report.Warning;
import java.util.List;

/** All that predictions need of a population. Its error law, temperature and caveats go wherever it goes. */
public sealed interface PopulationPrior permits DiscretePrior, SmoothPrior {
    /** How many patients, with measurements, it was fitted to. This counts only where there are refits. */
    int patients();

    ErrorLaw error();

    /** A patient's likelihood is raised to the power 1 / temperature. */
    double temperature();

    /** Warnings that every prediction from this prior repeats. */
    List<Warning> caveats();

    /** How many points {@link #points} has. */
    int pointCount();

    /** The prior as weights on points. */
    DiscretePrior points(ParameterSpace space);
}
