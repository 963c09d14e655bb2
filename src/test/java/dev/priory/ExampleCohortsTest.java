package dev.priory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.engine.model.Model;
import dev.priory.engine.patient.Course;
import dev.priory.testing.Fixtures;
import dev.priory.testing.Models;
import dev.priory.testing.Slow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

/** The cohorts in {@code examples/} are synthetic, and this is how they were made. {@code -Dpriory.rewrite} writes them anew. */
@Slow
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

    /**
     * Thirteen cycles of the bundled GynCycle model. Each woman's rates and thresholds are the nominal ones times log-normal
     * factors with sd 0.08, drawn again until her LH peaks on day 14, 15 or 16. She is seen every other day, and daily around
     * the peak. Values have a log-normal error with sd 0.12, and one in eight is missing.
     */
    @Test
    void cycles() throws IOException {
        var random = new Random(SEED);
        var table = new StringBuilder("patient,time,observable,value,unit\n");
        Model model = Models.bundled("gyncycle");
        for (int woman = 1; woman <= 13; woman++) {
            Map<String, List<Double>> cycle = cycleWithTimelyPeak(model, random);
            for (int day = 1; day <= 27; day += day >= 13 && day < 17 ? 1 : 2) {
                for (String hormone : List.of("LH,IU/L", "FSH,IU/L", "E2,pg/mL", "P4,ng/mL")) {
                    String[] nameAndUnit = hormone.split(",", -1);
                    double value = cycle.get(nameAndUnit[0]).get(day) * StrictMath.exp(0.12 * random.nextGaussian());
                    if (random.nextInt(8) > 0) {
                        table.append(String.format(
                                Locale.ROOT,
                                "w%02d,%d,%s,%.1f,%s\n",
                                woman,
                                day,
                                nameAndUnit[0],
                                value,
                                nameAndUnit[1]));
                    }
                }
            }
        }
        rewriteIfAsked("cycles.csv", table.toString());
        // A change of the integrator may move a value within its tolerance, and so across a rounding step.
        assertThat(Fixtures.example("cycles.csv").lines().skip(1).toList())
                .zipSatisfy(table.toString().lines().skip(1).toList(), (stored, made) -> {
                    assertThat(stored).startsWith(made.substring(0, made.indexOf(',', 7)));
                    assertThat(Double.parseDouble(stored.split(",", -1)[3]))
                            .isCloseTo(Double.parseDouble(made.split(",", -1)[3]), Offset.offset(0.15));
                });
    }

    private static Map<String, List<Double>> cycleWithTimelyPeak(Model model, Random random) {
        List<Double> days = IntStream.range(0, 28).mapToObj(day -> (double) day).toList();
        List<String> names = model.space().names();
        while (true) {
            var parameters = new HashMap<String, Double>();
            for (int j = 0; j < names.size(); j++) {
                if (!names.get(j).endsWith("Start")) {
                    parameters.put(
                            names.get(j), model.space().nominal()[j] * StrictMath.exp(0.08 * random.nextGaussian()));
                }
            }
            Map<String, List<Double>> cycle =
                    model.simulate(parameters, Course.NONE, days, null).observables();
            double peak = Collections.max(cycle.get("LH"));
            if (peak > 40 && Math.abs(cycle.get("LH").indexOf(peak) - 15) <= 1) {
                return cycle;
            }
        }
    }

    private static void assertStored(String file, String table) throws IOException {
        rewriteIfAsked(file, table);
        assertThat(Fixtures.example(file)).isEqualTo(table);
    }

    private static void rewriteIfAsked(String file, String table) throws IOException {
        if (System.getProperty("priory.rewrite") != null) {
            Files.writeString(Path.of("examples", file), table);
        }
    }
}
