package dev.priory.deconvolve;

import java.io.PrintWriter;
import java.util.Locale;

/** One line that is drawn again at each whole percent. */
final class ProgressBar {
    private static final int WIDTH = 30;

    private final PrintWriter out;
    private final long total;
    private final long start = System.nanoTime();
    private long done;

    ProgressBar(PrintWriter out, long total) {
        this.out = out;
        this.total = total;
    }

    void advance() {
        done++;
        if (done == 1 || done * 100 / total > (done - 1) * 100 / total) {
            draw(Math.round(seconds() / done * (total - done)) + " s left");
        }
    }

    void finish() {
        done = total;
        draw("in " + Math.round(seconds()) + " s");
        out.println();
        out.flush();
    }

    private double seconds() {
        return (System.nanoTime() - start) / 1e9;
    }

    private void draw(String note) {
        int filled = (int) (done * WIDTH / total);
        out.printf(
                Locale.ROOT,
                "\r[%s%s] %3d%% %-16s",
                "#".repeat(filled),
                ".".repeat(WIDTH - filled),
                done * 100 / total,
                note);
        out.flush();
    }
}
