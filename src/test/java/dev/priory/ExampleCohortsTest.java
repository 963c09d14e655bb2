package dev.priory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The cohorts in {@code examples/} are synthetic, and this is how they were made. {@code -Dpriory.rewrite} writes them anew. */
class ExampleCohortsTest {
    private static final long SEED = 1;

    /** The paper's springs: 150 of each of two types, measured once, after a second, with an error of 1 cm. */
    @Test
    void springs() throws IOException {
        var random = new Random(SEED);
        var table = new StringBuilder("patient,time,observable,value,unit,diagnosis\n");
        for (int i = 0; i < 300; i++) {
            boolean soft = i < 150;
            double stiffness = (soft ? 15 : 30) * (1 + 0.15 * random.nextGaussian());
            double position = -10 * StrictMath.cos(Math.sqrt(stiffness / 0.7)) + random.nextGaussian();
            table.append(String.format(
                    Locale.ROOT, "s%03d,1,position,%.4f,cm,%s\n", i + 1, position, soft ? "soft" : "stiff"));
        }
        assertStored("springs.csv", table.toString());
    }

    /** Thirty patients on 600 mg a day, in Pmetrics' layout. A third of them clear the drug fast. */
    @Test
    void oralDrug() throws IOException {
        var random = new Random(SEED);
        var table = new StringBuilder("ID,TIME,DOSE,OUT,WT\n");
        for (int id = 1; id <= 30; id++) {
            double ka = 0.45 * StrictMath.exp(0.2 * random.nextGaussian());
            double ke = (id % 3 == 0 ? 0.07 : 0.035) * StrictMath.exp(0.12 * random.nextGaussian());
            long weight = Math.round(70 + 9 * random.nextGaussian());
            double volume = weight * StrictMath.exp(0.1 * random.nextGaussian());
            double lag = 0.5 + 1.5 * random.nextDouble();
            for (int time = 0; time <= 120; time += 24) {
                table.append(id + "," + time + ",600,.," + weight + "\n");
            }
            for (int time : new int[] {121, 124, 130, 143}) {
                double level = 0;
                for (int dosed = 0; dosed <= 120; dosed += 24) {
                    double since = Math.max(0, time - dosed - lag);
                    level +=
                            600 / volume * ka / (ka - ke) * (StrictMath.exp(-ke * since) - StrictMath.exp(-ka * since));
                }
                table.append(String.format(
                        Locale.ROOT,
                        "%d,%d,.,%.2f,%d\n",
                        id,
                        time,
                        level * (1 + 0.13 * random.nextGaussian()),
                        weight));
            }
        }
        assertStored("oral-cohort.csv", table.toString());
    }

    private static void assertStored(String file, String table) throws IOException {
        if (System.getProperty("priory.rewrite") != null) {
            Files.writeString(Path.of("examples", file), table);
        }
        assertThat(Fixtures.example(file)).isEqualTo(table);
    }
}
