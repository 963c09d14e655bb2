package dev.priory.platform;

import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** A reason not to start that the operator can remove. It is shown with its remedy and without a stack trace. */
public final class StartupException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String remedy;

    public StartupException(String reason, String remedy) {
        super(reason);
        this.remedy = remedy;
    }

    /** Registered in {@code META-INF/spring.factories}. */
    static final class Analyzer extends AbstractFailureAnalyzer<StartupException> {
        @Override
        protected FailureAnalysis analyze(Throwable rootFailure, StartupException cause) {
            return new FailureAnalysis(cause.getMessage(), cause.remedy, cause);
        }
    }
}
