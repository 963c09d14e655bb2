package dev.priory.deconvolve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.priory.Priory;
import dev.priory.engine.parallel.Workers;
import dev.priory.testing.Slow;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeconvolveTest {
    private static final int WIDTH = 72;
    private static final int HEIGHT = 56;

    @TempDir
    private Path folder;

    private final StringWriter said = new StringWriter();

    /** A thin ring, thin bars, a dot, and a band that runs out of the frame. The scene goes on outside it. */
    private static double scene(double x, double y) {
        boolean ring = Math.abs(Math.hypot(x - 20, y - 20) - 10) < 1;
        boolean bars = x >= 40 && x < 64 && y >= 8 && y < 30 && x % 6 < 2;
        boolean dot = Math.hypot(x - 50, y - 38) < 2;
        return ring || bars || dot ? 0.8 : y > 44 + x / 12 ? 0.5 : 0.05;
    }

    private static Plane draw(int width, int height, DoubleBinaryOperator value) {
        return new Plane(
                width,
                height,
                IntStream.range(0, width * height)
                        .mapToDouble(i -> value.applyAsDouble(i % width, Math.floorDiv(i, width)))
                        .toArray());
    }

    /** By the definition: the point at (x, y) lends psf(i, j) to (x + i - width / 2, y + j - height / 2). */
    private static Plane blurred(Plane psf) {
        double total = psf.sum();
        return draw(WIDTH, HEIGHT, (x, y) -> {
            double sum = 0;
            for (int i = 0; i < psf.values().length; i++) {
                int right = i % psf.width() - psf.width() / 2;
                int down = i / psf.width() - psf.height() / 2;
                sum += psf.values()[i] * scene(x - right, y - down);
            }
            return sum / total;
        });
    }

    private static Plane gaussian(double sigma) {
        return draw(21, 21, (x, y) -> Math.exp(-(Math.pow(x - 10, 2) + Math.pow(y - 10, 2)) / (2 * sigma * sigma)));
    }

    /** The root mean square difference from the scene, edges included. */
    private static double error(Plane image) {
        double[] truth = draw(WIDTH, HEIGHT, DeconvolveTest::scene).values();
        return Math.sqrt(IntStream.range(0, truth.length)
                .mapToDouble(i -> Math.pow(image.values()[i] - truth[i], 2))
                .average()
                .orElseThrow());
    }

    private Path save(String name, Picture picture) throws IOException {
        ImageIO.write(picture.toImage(), "png", folder.resolve(name).toFile());
        return folder.resolve(name);
    }

    private Path save(String name, Plane grey) throws IOException {
        return save(name, new Picture(List.of(grey), null, true));
    }

    /** A word with a dot before letters is a file in the folder. */
    private int run(String line) {
        var out = new PrintWriter(said);
        return Deconvolve.run(
                out,
                out,
                Arrays.stream(line.split(" "))
                        .map(word -> word.matches(".*\\.[a-z]+")
                                ? folder.resolve(word).toString()
                                : word)
                        .toArray(String[]::new));
    }

    private Picture restored(String options) throws IOException {
        assertThat(run("in.png out.png " + options)).as("%s", said).isZero();
        return ImageFiles.read(folder.resolve("out.png"));
    }

    @ParameterizedTest
    @CsvSource({"true", "false"})
    @Slow
    void theErrorFallsFrom50To1500Steps(boolean deep) throws IOException {
        Plane blurred = blurred(gaussian(2));
        save("in.png", new Picture(List.of(blurred), null, deep));

        double after50 = error(restored("--steps 50").grey());
        double after300 = error(restored("--steps 300").grey());
        double after1500 = error(restored("--steps 1500").grey());

        assertThat(after50).isLessThan(0.75 * error(blurred));
        assertThat(after300).isLessThan(after50);
        assertThat(after1500).isLessThan(after300).isLessThan(0.9 * after50);
    }

    @ParameterizedTest
    @CsvSource({"5, 3", "4, 6", "2, 1"})
    void aLopsidedPointSpreadIsNeitherMirroredNorShifted(int width, int height) throws IOException {
        Plane comet = draw(width, height, (x, y) -> x == 0 && y == 0 ? 1 : x >= y ? 0.1 / (1 + y) : 0);
        Plane blurred = blurred(comet);
        save("in.png", blurred);
        save("psf.png", comet);

        assertThat(error(restored("--psf psf.png --steps 300").grey())).isLessThan(0.1 * error(blurred));
    }

    @ParameterizedTest
    @CsvSource({"1,false,false", "1,true,true", "3,false,true", "3,true,false", "3,true,true"})
    void anImageKeepsItsKindAndAFlatOneStaysFlatUpToEdgesAndHoles(int colours, boolean alpha, boolean deep)
            throws IOException {
        Plane opacity = draw(20, 9, (x, y) -> !alpha ? 1 : x < 7 ? 0 : x < 12 ? 0.4 : 1);
        List<Plane> planes = IntStream.range(0, colours)
                .mapToObj(c -> draw(20, 9, (x, y) -> alpha && x < 7 ? 1 : 0.4 - 0.2 * c))
                .toList();
        Path input = save("in.png", new Picture(planes, alpha ? opacity : null, deep));

        restored("--sigma 3 --steps 20");

        BufferedImage before = ImageIO.read(input.toFile());
        BufferedImage after = ImageIO.read(folder.resolve("out.png").toFile());
        assertThat(after.getColorModel().getPixelSize()).isEqualTo((colours + (alpha ? 1 : 0)) * (deep ? 16 : 8));
        assertThat(after.getRaster().getPixels(0, 0, 20, 9, (int[]) null))
                .isEqualTo(before.getRaster().getPixels(0, 0, 20, 9, (int[]) null));
    }

    @Test
    void eachColourMayHaveItsOwnPointSpread() throws IOException {
        List<Plane> spreads = List.of(gaussian(0.4), gaussian(0.6), gaussian(0.5));
        save("in.png", new Picture(spreads.stream().map(DeconvolveTest::blurred).toList(), null, true));
        save("psf.png", new Picture(spreads, null, true));

        assertThat(restored("--psf psf.png").colours()).hasSize(3).allMatch(colour -> error(colour) < 0.01);
    }

    @ParameterizedTest
    @CsvSource({"gif, 13", "bmp, 1", "tiff, 5", "png, 13"})
    void otherFormatsAndPalettesKeepTheirColours(String format, int type) throws IOException {
        var image = new BufferedImage(1, 1, type);
        image.setRGB(0, 0, 0xFF3366CC);
        ImageIO.write(image, format, folder.resolve("in.png").toFile());

        restored("--quiet");

        assertThat(ImageIO.read(folder.resolve("out.png").toFile()).getRGB(0, 0))
                .isEqualTo(0xFF3366CC);
        assertThat(said.toString()).isEmpty();
    }

    @Test
    void theOperatorIsALikelihoodAndItsTransposeIsExact() {
        var random = new Random(1);
        Workers workers = Workers.of(2);
        var blur = new Convolution(
                PointSpread.of(draw(4, 3, (x, y) -> random.nextDouble())),
                draw(7, 70, (x, y) -> random.nextDouble()),
                workers);
        double[] w = random.doubles(blur.columns()).toArray();
        double[] r = random.doubles(blur.rows()).toArray();

        double forward =
                new Plane(1, r.length, r).times(blur.multiply(w, workers)).sum();
        double backward = new Plane(1, w.length, w)
                .times(blur.multiplyTransposed(r, workers))
                .sum();

        assertThat(forward).isCloseTo(backward, within(1e-10));
        assertThat(Arrays.stream(blur.multiply(w, workers)).sum())
                .isCloseTo(Arrays.stream(w).sum(), within(1e-10));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            --help; 0; --psf
            in.png; 2; OUT
            in.png out.png --sigma NaN; 2; between 0.1 and 100
            in.png out.png --sigma 1 --psf other.png; 2; not both
            in.png out.png --steps 0; 2; at least 1
            in.png out.jpg; 2; must end in .png
            missing.png out.png; 1; there is no file
            text.png out.png; 1; not a PNG
            cut.png out.png; 1; cut short
            in.png out.png --psf other.png; 1; is black
            in.png no/out.png; 1; a folder that exists
            in.png in.png --force; 1; never overwritten
            in.png link.png --force; 1; never overwritten
            other.png in.png --psf in.png --force; 1; never overwritten
            other.png in.png; 1; add --force
            """)
    void aMistakeIsNamedAndChangesNoFile(String line, int status, String message) throws IOException {
        byte[] input = Files.readAllBytes(save("in.png", gaussian(2)));
        save("other.png", Plane.filled(3, 3, 0));
        Files.writeString(folder.resolve("text.png"), "no image");
        Files.write(folder.resolve("cut.png"), Arrays.copyOf(input, input.length / 2));
        Files.createSymbolicLink(folder.resolve("link.png"), folder.resolve("in.png"));

        assertThat(run(line)).isEqualTo(status);
        assertThat(said.toString()).contains(message).doesNotContain("Exception");
        assertThat(folder.resolve("in.png")).hasBinaryContent(input);
        assertThat(folder.resolve("out.png")).doesNotExist();
    }

    @Test
    @Slow
    void theProgramRunsItWithAProgressBarAndWithoutTheService() throws IOException, InterruptedException {
        save("in.png", new Picture(Collections.nCopies(3, gaussian(3)), null, false));
        Path old = save("out.png", gaussian(1));
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Priory.class.getName(),
                        "deconvolve",
                        "in.png",
                        "out.png",
                        "--force")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();

        String shown = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

        assertThat(process.waitFor()).as(shown).isZero();
        assertThat(shown).contains("--sigma 2.0", "#.", " 50%", "#] 100%");
        assertThat(ImageFiles.read(old).colours()).hasSize(3);
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("in.png", "out.png");
    }
}
