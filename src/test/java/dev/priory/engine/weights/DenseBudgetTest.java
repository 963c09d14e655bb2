package dev.priory.engine.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.priory.engine.parallel.Workers;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

class DenseBudgetTest {
    /** These end a wait, and so show that there was one. */
    private static final Workers STOPPED = new Workers(1, () -> true);

    private final DenseBudget budget = new DenseBudget(50 << 20);

    @Test
    void twoHessiansThatFitTogetherDoNotWait() {
        assertThat(budget.<String>spend(1_000, STOPPED, () -> budget.spend(1_000, STOPPED, () -> "both")))
                .isEqualTo("both");
    }

    @Test
    void oneBeyondTheBudgetRunsAloneAndFreesItsRoomWhenItFails() {
        assertThatThrownBy(() -> budget.spend(2_500, STOPPED, () -> budget.spend(1_000, STOPPED, () -> "both")))
                .isInstanceOf(CancellationException.class);

        assertThat(budget.<String>spend(2_500, STOPPED, () -> "alone")).isEqualTo("alone");
    }
}
