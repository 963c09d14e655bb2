package dev.priory.engine.ode;

import org.jspecify.annotations.Nullable;

/** Compiled equations. Threads share a system, and each takes an {@link Integrator} of its own. */
public final class OdeSystem {
    /** Above this, the dense matrix exponential costs more than sparse steps. */
    private static final int LARGEST_LINEAR_SYSTEM = 16;

    final Equations equations;
    final Readout readout;
    final Breakpoints landmarks;
    final LinearFlow.@Nullable Code linear;
    final Events.@Nullable Code events;
    final LaneSwitch lanes = new LaneSwitch(this);

    private @Nullable Rodas4 rodas;

    /** Takes over the equations' graph, which nobody else may use afterwards. */
    public OdeSystem(Equations equations) {
        this.equations = equations;
        this.readout = new Readout(equations);
        this.landmarks = new Breakpoints(equations);
        this.events = equations.events().isEmpty() ? null : new Events.Code(equations);
        this.linear = equations.states().size() <= LARGEST_LINEAR_SYSTEM && equations.isLinear(equations.rates())
                ? new LinearFlow.Code(equations)
                : null;
        // A linear system needs steps only inside windows, so most never compile them.
        this.rodas = linear == null ? new Rodas4(equations) : null;
    }

    public Equations equations() {
        return equations;
    }

    public Integrator newIntegrator() {
        return new Integrator(this);
    }

    public Schedule newSchedule() {
        return new Schedule(equations.constants().size(), equations.tolerance());
    }

    /** Whether a run is expected to need the stepper. */
    public boolean takesSteps() {
        return linear == null
                || equations.states().stream().anyMatch(state -> state.inflow() == Equations.Inflow.PULSES)
                || equations.signals().stream().anyMatch(signal -> signal.summary() != SignalSummary.VALUE);
    }

    synchronized Rodas4 rodas() {
        if (rodas == null) {
            rodas = new Rodas4(equations);
        }
        return rodas;
    }
}
