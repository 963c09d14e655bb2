package dev.priory.deconvolve;

import dev.priory.engine.parallel.Workers;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

/** The command line. It ends with 0, with 1 for a fault in a file, or with 2 for one in the arguments. */
@Command(
        name = "run deconvolve",
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Restores an image that was blurred by a known point spread function.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
public final class Deconvolve implements Callable<Integer> {
    private static final double DEFAULT_SIGMA = 2;

    @Parameters(index = "0", paramLabel = "BLURRED", description = "A PNG, JPEG, TIFF, BMP or GIF image.")
    private Path input;

    @Parameters(index = "1", paramLabel = "OUT", description = "The PNG to write.")
    private Path output;

    @Option(
            names = "--sigma",
            paramLabel = "PIXELS",
            description = "The standard deviation of a Gaussian blur. Default: " + DEFAULT_SIGMA + ".")
    private @Nullable Double sigma;

    @Option(
            names = "--psf",
            paramLabel = "IMAGE",
            description = "Instead, an image of one blurred point, bright on black, with the point at its centre.")
    private @Nullable Path psf;

    @Option(
            names = {"--steps", "--iterations"},
            paramLabel = "N",
            defaultValue = "200",
            description = "More steps give more detail, and more noise. Default: ${DEFAULT-VALUE}.")
    private int steps;

    @Option(
            names = {"-f", "--force"},
            description = "Replace OUT even if it is not an earlier result.")
    private boolean force;

    @Option(
            names = {"-q", "--quiet"},
            description = "Show no progress.")
    private boolean quiet;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @CommandLine.Spec
    private CommandLine.Model.CommandSpec command;

    private Deconvolve() {}

    public static int run(PrintWriter out, PrintWriter err, String... arguments) {
        System.setProperty("java.awt.headless", "true");
        return new CommandLine(new Deconvolve())
                .setExpandAtFiles(false)
                .setOut(out)
                .setErr(err)
                .execute(arguments);
    }

    @Override
    public Integer call() {
        require(sigma == null || psf == null, "Give --sigma or --psf, not both.");
        require(sigma == null || (sigma >= 0.1 && sigma <= 100), "--sigma must lie between 0.1 and 100 pixels.");
        require(steps >= 1, "--steps must be at least 1.");
        require(
                output.toString().toLowerCase(Locale.ROOT).endsWith(".png"),
                "The result is a PNG, so OUT must end in .png.");
        PrintWriter err = command.commandLine().getErr();
        try {
            Picture blurred = ImageFiles.read(input);
            List<PointSpread> spreads = spreads(blurred.colours().size());
            ImageFiles.requireRoom(
                    blurred.width() + spreads.get(0).width() - 1L,
                    blurred.height() + spreads.get(0).height() - 1L);
            checkOutput();
            ImageFiles.write(restore(blurred, spreads, quiet ? new PrintWriter(Writer.nullWriter()) : err), output);
            return 0;
        } catch (IOException e) {
            err.println("deconvolve: " + e.getMessage());
            err.flush();
            return 1;
        }
    }

    private void require(boolean holds, String message) {
        if (!holds) {
            throw new ParameterException(command.commandLine(), message);
        }
    }

    private double gaussianWidth() {
        return sigma == null ? DEFAULT_SIGMA : sigma;
    }

    /** One for each colour. */
    private List<PointSpread> spreads(int colours) throws IOException {
        if (psf == null) {
            return Collections.nCopies(colours, PointSpread.gaussian(gaussianWidth()));
        }
        Picture point = ImageFiles.read(psf);
        var spreads = new ArrayList<PointSpread>();
        for (Plane colour :
                point.colours().size() == colours ? point.colours() : Collections.nCopies(colours, point.grey())) {
            Plane light = colour.times(point.opacity().values());
            if (light.sum() == 0) {
                throw new IOException(psf + " is black, at least in one colour; a point spread is bright on black");
            }
            spreads.add(PointSpread.of(light));
        }
        return spreads;
    }

    /** Before the work, and not after it. */
    private void checkOutput() throws IOException {
        Path folder = output.toAbsolutePath().getParent();
        if (folder == null || !Files.isDirectory(folder) || !Files.isWritable(folder) || Files.isDirectory(output)) {
            throw new IOException(
                    "cannot write " + output + ": it must be a file in a folder that exists and is writable");
        }
        if (!Files.exists(output)) {
            return;
        }
        if (Files.isSameFile(output, input) || (psf != null && Files.isSameFile(output, psf))) {
            throw new IOException(output + " is an input, and is never overwritten; choose another name");
        }
        if (!force && Files.size(output) > 0 && !ImageFiles.isResult(output)) {
            throw new IOException(output + " exists, and is not an earlier result; add --force to replace it");
        }
    }

    private Picture restore(Picture blurred, List<PointSpread> spreads, PrintWriter progress) {
        progress.println("Restoring " + blurred.width() + " x " + blurred.height() + " pixels in " + steps
                + " steps, for "
                + (psf == null ? "a Gaussian blur with --sigma " + gaussianWidth() : "the point spread in " + psf));
        var bar = new ProgressBar(progress, (long) steps * spreads.size());
        Workers workers = Workers.allCores();
        var colours = new ArrayList<Plane>();
        for (int i = 0; i < spreads.size(); i++) {
            var blur = new Convolution(spreads.get(i), blurred.opacity(), workers);
            colours.add(blur.restore(blurred.colours().get(i), steps, workers, bar::advance));
        }
        bar.finish();
        return new Picture(colours, blurred.alpha(), blurred.deep());
    }
}
