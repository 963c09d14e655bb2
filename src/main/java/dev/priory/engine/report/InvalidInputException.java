package dev.priory.engine.report;

import java.util.List;
import java.util.stream.Collectors;

/** Input that the engine refuses, with every mistake that was found in it. */
public final class InvalidInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient List<Problem> problems;

    public InvalidInputException(List<Problem> problems) {
        super(problems.stream()
                .map(p -> p.location().isEmpty() ? p.message() : p.location() + ": " + p.message())
                .collect(Collectors.joining("; ")));
        this.problems = List.copyOf(problems);
    }

    public InvalidInputException(String location, String message) {
        this(List.of(new Problem(location, message)));
    }

    public static void throwIfAny(List<Problem> problems) {
        if (!problems.isEmpty()) {
            throw new InvalidInputException(problems);
        }
    }

    public List<Problem> problems() {
        return problems;
    }
}
