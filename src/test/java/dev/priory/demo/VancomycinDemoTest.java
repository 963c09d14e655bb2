package dev.priory.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.priory.testing.Api;
import dev.priory.testing.Slow;
import dev.priory.testing.TestService;
import dev.priory.testing.Visitor;
import java.io.IOException;
import java.time.ZoneId;
import java.util.ArrayList;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;

class VancomycinDemoTest {
    @Test
    @Slow
    void leadsToAPageWithADose() throws IOException {
        Api api = TestService.api();
        var lines = new ArrayList<String>();

        new VancomycinDemo(new DemoClient(api.address(), api.key(), lines::add))
                .run(TestService.PRESENT.atZone(ZoneId.of("Europe/Berlin")));

        String first = lines.stream()
                .filter(line -> line.contains("/dashboard/"))
                .findFirst()
                .orElseThrow();
        Document panel = Visitor.of(api).page(first.substring(first.indexOf("/dashboard/")) + "/dosing");
        assertThat(panel.select("#recommended").text()).contains("1250 mg every 24 h", "4 Mar 2026, 08:00");
        assertThat(panel.select(".warnings")).isEmpty();
        assertThat(lines)
                .filteredOn(line -> line.contains("recommended"))
                .hasSize(3)
                .first()
                .asString()
                .contains("1250 mg every 24 h");
    }
}
