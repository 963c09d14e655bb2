package dev.priory.engine.mcmc;

import dev.priory.engine.model.Model;
import dev.priory.engine.nodes.PosteriorSampler;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Site;
import dev.priory.engine.patient.Subject;
import dev.priory.testing.Cycles;
import dev.priory.testing.Models;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Locale;

/** The first real woman under the paper's prior, on one core. The arguments are the steps of all chains together, and then the proposals to try. */
public final class LongChainBenchmark {
    private LongChainBenchmark() {}

    public static void main(String[] arguments) {
        int steps = (arguments.length > 0 ? Integer.parseInt(arguments[0]) : 10_000_000) / AdaptiveMetropolis.CHAINS;
        Model model = Models.bundled("gyncycle");
        Subject woman = Cycles.cohort().get(0);
        Target target = new PosteriorSampler(model, 1).target(woman);
        model.batchSimulator(
                        woman.course(),
                        woman.measurements().stream().map(Site::of).toList())
                .awaitLanes();
        byte[] start =
                AdaptiveMetropolis.start(target, 1, Workers.of(1)).orElseThrow().encode();
        for (String name : arguments.length > 1
                ? Arrays.copyOfRange(arguments, 1, arguments.length)
                : new String[] {"CURVED", "PLAIN"}) {
            Chains chains = Chains.decode(start).orElseThrow();
            long began = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
            var sampler = new AdaptiveMetropolis(target, chains, AdaptiveMetropolis.Proposals.valueOf(name));
            for (int reached : new int[] {steps / 100, steps / 10, steps}) {
                sampler.advanceTo(reached, Workers.of(1));
                double seconds = (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - began) / 1e9;
                ChainDiagnostics found = ChainDiagnostics.of(chains, 0);
                System.out.printf(
                        Locale.ROOT,
                        "%s, %,d steps: %.0f s of processor time, %.3f ms a step, acceptance %.2f%n  parameters: %s%n  outputs:    %s%n",
                        name,
                        reached * AdaptiveMetropolis.CHAINS,
                        seconds,
                        1e3 * seconds / reached / AdaptiveMetropolis.CHAINS,
                        found.acceptance(),
                        described(found.parameters(), seconds),
                        described(found.outputs(), seconds));
            }
        }
    }

    private static String described(ChainDiagnostics.Quantities found, double seconds) {
        return String.format(
                Locale.ROOT,
                "R-hat %.3f, at worst %.2f; effective size %.0f (%.3f a second), at least %.0f",
                found.medianRHat(),
                found.worstRHat(),
                found.medianEffectiveSampleSize(),
                found.medianEffectiveSampleSize() / seconds,
                found.smallestEffectiveSampleSize());
    }
}
