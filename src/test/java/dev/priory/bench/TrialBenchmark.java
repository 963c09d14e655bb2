package dev.priory.bench;

import dev.priory.engine.advice.Assessment;
import dev.priory.engine.advice.Recommendation;
import dev.priory.engine.advice.RegimenSpec;
import dev.priory.engine.advice.TargetAssessor;
import dev.priory.engine.fit.EstimationSettings;
import dev.priory.engine.model.Model;
import dev.priory.engine.model.Target;
import dev.priory.engine.numerics.Streams;
import dev.priory.engine.parallel.Workers;
import dev.priory.engine.patient.Course;
import dev.priory.engine.patient.Dose;
import dev.priory.engine.patient.Measurement;
import dev.priory.engine.patient.Subject;
import dev.priory.engine.posterior.Particles;
import dev.priory.engine.posterior.Predictor;
import dev.priory.engine.prior.PopulationPrior;
import dev.priory.engine.prior.SmoothPrior;
import dev.priory.testing.Models;
import dev.priory.testing.Requests;
import dev.priory.testing.SyntheticVancomycin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Doses synthetic adults with vancomycin after one level, and counts whose true AUC at steady state is on target. They follow
 * the Thomson model, but clear the drug more slowly and differ more in that.
 */
public final class TrialBenchmark {
    private static final Model MODEL = Models.bundled("vancomycin-thomson-2009");
    private static final Target TARGET = MODEL.targets().get("auc");
    private static final int LOCAL_PATIENTS = 200;
    private static final double LOCAL_CLEARANCE = 0.7;
    private static final double LOCAL_LOG_SD = 0.35;
    private static final double FIFTH_DOSE = 48;

    private record Adult(Subject subject, RegimenSpec first, double clearance) {
        double auc24(RegimenSpec regimen) {
            return 24 * regimen.amount() / regimen.interval() / clearance;
        }
    }

    /** @param claimed the chance that was given for the regimen; NaN where none was recommended */
    private record Outcome(double auc24, double claimed) {}

    private TrialBenchmark() {}

    public static void main(String[] arguments) throws IOException {
        int size = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 500;
        long seed = arguments.length > 1 ? Long.parseLong(arguments[1]) : 1;
        SplittableRandom random = Streams.of(seed, "trial");
        List<Subject> local = IntStream.range(0, LOCAL_PATIENTS)
                .mapToObj(i -> adult("local" + i, random, 8, 35.5, 41, 95.5).subject())
                .toList();
        List<Adult> trial = IntStream.range(0, size)
                .mapToObj(i -> adult("p" + i, random, 4, 35.5))
                .toList();

        print(
                "15 mg/kg every 12 h",
                trial.stream()
                        .map(one -> new Outcome(one.auc24(one.first()), Double.NaN))
                        .toList());
        print("published prior", dosed(trial, MODEL, SmoothPrior.own(MODEL)));
        PopulationPrior learned = Requests.run(MODEL, local, EstimationSettings.defaults(seed))
                .recommended()
                .prior();
        print("learned prior", dosed(trial, MODEL, learned));
        Model truth = trueModel();
        print("true prior", dosed(trial, truth, SmoothPrior.own(truth)));
    }

    private static Model trueModel() throws IOException {
        return Models.of(Files.readString(Path.of("src/main/resources/models/vancomycin-thomson-2009.yaml"))
                .replace("median: 2.99, logSd: 0.27", "median: " + LOCAL_CLEARANCE * 2.99 + ", logSd: " + LOCAL_LOG_SD)
                .replaceFirst("correlations: .*", ""));
    }

    private static List<Outcome> dosed(List<Adult> trial, Model model, PopulationPrior prior) {
        var predictor = new Predictor(model, prior);
        return Workers.allCores().map(trial.size(), i -> dosed(trial.get(i), predictor));
    }

    /** Where nothing is recommended, the patient gets the regimen that leads the list. */
    private static Outcome dosed(Adult adult, Predictor predictor) {
        Particles seen = predictor.posterior(adult.subject(), Workers.of(1));
        var assessor = new TargetAssessor(predictor, seen, TARGET, FIFTH_DOSE, Workers.of(1));
        List<Assessment> tried = TARGET.spec().intervals().stream()
                .flatMap(interval -> TARGET.spec().amounts().stream().map(amount -> regimen(amount, interval)))
                .flatMap(regimen -> assessor.assess(regimen).stream())
                .toList();
        return Recommendation.of(
                        assessor.assess(adult.first()).orElseThrow(),
                        tried,
                        TARGET,
                        0.9,
                        predictor.warnings(seen, List.of()))
                .map(best ->
                        new Outcome(adult.auc24(best.regimen()), best.success().successRate()))
                .orElseGet(() -> new Outcome(
                        adult.auc24(Recommendation.ranked(tried, TARGET).get(0).regimen()), Double.NaN));
    }

    private static Adult adult(String id, SplittableRandom random, int doses, double... times) {
        double age = 25 + 60 * random.nextDouble();
        double wt = logNormal(75, 0.2, random);
        double scr = logNormal(1, 0.3, random);
        double female = random.nextInt(2);
        double crcl = (140 - age) * wt / (72 * scr) * (1 - 0.15 * female);
        double[] parameters = {
            logNormal(LOCAL_CLEARANCE * 2.99 * (1 + 0.0154 * (crcl - 66)), LOCAL_LOG_SD, random),
            logNormal(0.675 * wt, 0.15, random),
            logNormal(2.28, 0.49, random),
            logNormal(0.732 * wt, 1.3, random)
        };
        RegimenSpec first = regimen(250 * Math.rint(15 * wt / 250), 12);
        var dose = new Dose(0, "iv", first.amount(), first.duration(), doses, first.interval());
        List<Measurement> levels = Arrays.stream(times)
                .mapToObj(time -> {
                    double level = SyntheticVancomycin.level(parameters, dose, time);
                    return Measurement.of(
                            time, "level", level + Math.hypot(1.6, 0.15 * level) * Streams.normal(random));
                })
                .toList();
        var course = new Course(Map.of("age", age, "wt", wt, "scr", scr, "female", female), List.of(), List.of(dose));
        return new Adult(new Subject(id, null, course, levels), first, parameters[0]);
    }

    private static RegimenSpec regimen(double amount, double interval) {
        return new RegimenSpec(amount, interval, null, null, null, null).completed(TARGET, "");
    }

    private static double logNormal(double median, double logSd, SplittableRandom random) {
        return median * Math.exp(logSd * Streams.normal(random));
    }

    private static void print(String arm, List<Outcome> outcomes) {
        double percent = 100.0 / outcomes.size();
        long below = outcomes.stream().filter(one -> one.auc24() < 400).count();
        long above = outcomes.stream().filter(one -> one.auc24() > 600).count();
        double[] claims = outcomes.stream()
                .mapToDouble(Outcome::claimed)
                .filter(Double::isFinite)
                .toArray();
        System.out.printf(
                Locale.ROOT,
                "%-20s below %.1f%%, on target %.1f%%, above %.1f%%; %d recommendations, with a mean chance of %.1f%%%n",
                arm,
                percent * below,
                percent * (outcomes.size() - below - above),
                percent * above,
                claims.length,
                100 * Arrays.stream(claims).average().orElse(0));
    }
}
