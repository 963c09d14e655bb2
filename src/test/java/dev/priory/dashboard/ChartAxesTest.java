package dev.priory.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Browser;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

@Slow
class ChartAxesTest {
    /** Draws a chart, and answers with the words on its canvas. */
    private static final String LABELS = """
            const [json, done] = arguments;
            const labels = [];
            CanvasRenderingContext2D.prototype.fillText = text => labels.push(text);
            const figure = document.querySelector('main').appendChild(document.createElement('figure'));
            figure.className = 'chart';
            figure.dataset.chart = json;
            document.dispatchEvent(new CustomEvent('htmx:afterSwap', {detail: {}}));
            setTimeout(() => done(labels.join(' ')));""";

    @Test
    void barsStartAtZeroAndANarrowLogarithmicAxisHasLabels() throws IOException {
        Api api = TestService.api();
        try (var browser = new Browser(api.address())) {
            browser.signIn(api.key(), "/");

            assertThat(labels(browser, 20, 40, 80)).contains("0", "20", "30", "50", "70");
            assertThat(labels(browser, 31, 35, 39)).contains("31.7", "34.8", "38.1");
            assertThat(labels(browser, 1e-3, 1, 1e3)).contains("0.001", "0.1", "10", "1,000");
        }
    }

    private static String[] labels(Browser browser, double from, double middle, double to) {
        Chart chart = new Chart("v", "v", "Weight", List.of(from, middle, to))
                .bars("Prior", Chart.Tone.PRIOR, List.of(3.1, 3.2))
                .logX();
        return String.valueOf(browser.driver().executeAsyncScript(LABELS, chart.json()))
                .split(" ");
    }
}
