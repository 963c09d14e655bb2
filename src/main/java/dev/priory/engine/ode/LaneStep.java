package dev.priory.engine.ode;

import dev.priory.engine.expression.LaneCode;
import dev.priory.engine.expression.Piece;
import dev.priory.engine.expression.WarmUp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The step of {@link Rodas4}, compiled for all lanes at once. */
final class LaneStep {
    final LaneCode code;
    final StepPath path;

    private final boolean timed;
    private final Piece[][] stages = new Piece[Rodas4.STAGES][];
    private final Piece[] distinct;

    LaneStep(Rodas4 rodas, LaneCode code) {
        this.code = code;
        path = code.pieceSize() == LaneCode.PIECE_SIZES.get(0) ? StepPath.LANES : StepPath.SMALL_PIECES;
        timed = rodas.timed;
        List<Piece> shared = code.compile(rodas.laterStage);
        for (int s = 0; s < Rodas4.STAGES; s++) {
            var pieces = new ArrayList<>(s == 0 ? code.compile(rodas.firstStage) : shared);
            pieces.addAll(code.compile(rodas.after.get(s)));
            stages[s] = pieces.toArray(Piece[]::new);
        }
        distinct = Arrays.stream(stages).flatMap(Arrays::stream).distinct().toArray(Piece[]::new);
    }

    /** Whether HotSpot has optimised all of it. Takes seconds; see {@link WarmUp#complete}. */
    boolean warmUp(boolean patient) {
        boolean[] done = {false};
        code.withMemory(memory -> done[0] = WarmUp.complete(distinct, memory, patient));
        return done[0];
    }

    /** HotSpot may throw optimised code away again. This check costs less than a step, and overwrites the memory. */
    boolean isWarm(double[] memory) {
        return WarmUp.isDone(distinct, memory);
    }

    /** Computes the step that each of {@code lanes} is waiting for. Idle lanes compute on whatever they hold. */
    void attempt(double[] memory, @Nullable Integrator[] lanes) {
        for (int s = 0; s < Rodas4.STAGES; s++) {
            for (int lane = 0; timed && lane < lanes.length; lane++) {
                Integrator integrator = lanes[lane];
                if (integrator != null) {
                    integrator.stepper().enterStage(s);
                }
            }
            Piece.runAll(stages[s], memory);
        }
    }
}
