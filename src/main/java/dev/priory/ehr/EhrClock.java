package dev.priory.ehr;

import java.time.InstantSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The present, against which an EHR's dates are judged. */
@Configuration(proxyBeanMethods = false)
class EhrClock {
    @Bean
    InstantSource present() {
        return InstantSource.system();
    }
}
