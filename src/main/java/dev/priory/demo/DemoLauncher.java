package dev.priory.demo;

import dev.priory.platform.security.AdminKey;
import dev.priory.platform.security.ReadyNotice;
import java.io.IOException;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** Runs the demo once the service is up, which goes on serving whatever becomes of the demo. */
@Component
@ConditionalOnProperty("priory.demo")
class DemoLauncher {
    private static final Logger LOG = LoggerFactory.getLogger(DemoLauncher.class);

    enum Demo {
        SPRING,
        GYNCYCLE,
        VANCOMYCIN
    }

    private final Demo demo;
    private final ReadyNotice notice;
    private final AdminKey key;

    DemoLauncher(@Value("${priory.demo}") Demo demo, ReadyNotice notice, AdminKey key) {
        this.demo = demo;
        this.notice = notice;
        this.key = key;
    }

    @EventListener(ApplicationReadyEvent.class)
    void launch() {
        var thread = new Thread(this::run, "demo");
        thread.setDaemon(true);
        thread.start();
    }

    private void run() {
        try {
            var client = new DemoClient(notice.address(), key.value(), System.out::println);
            switch (demo) {
                case SPRING -> new SpringDemo(client).run();
                case VANCOMYCIN -> new VancomycinDemo(client).run(ZonedDateTime.now(ZoneId.systemDefault()));
                case GYNCYCLE -> new CycleDemo(client).run(CycleDemo.WOMEN, CycleDemo.STEPS);
            }
        } catch (IOException | RuntimeException e) {
            LOG.error("The demo has stopped: {}", e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        System.out.println("\n" + notice.text() + "\nPress Ctrl-C to stop.");
    }
}
