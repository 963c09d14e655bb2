package dev.priory;

import dev.priory.deconvolve.Deconvolve;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.ConfigurationPropertiesScan;

/** Starts the service, or runs the command {@code deconvolve} without it. */
@SpringBootApplication(proxyBeanMethods = false)
@ConfigurationPropertiesScan
public class Priory {
    public static void main(String[] args) {
        if (args.length > 0 && args[0].equals("deconvolve")) {
            System.exit(Deconvolve.run(
                    new PrintWriter(System.out, true, Charset.defaultCharset()),
                    new PrintWriter(System.err, true, Charset.defaultCharset()),
                    Arrays.copyOfRange(args, 1, args.length)));
        }
        SpringApplication.run(Priory.class, args);
    }
}
