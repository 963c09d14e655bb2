package dev.priory.engine.report;

import java.util.List;
import java.util.stream.Collectors;

/** Input that the engine refuses, with every mistake that was found in it. */
public final class InvalidInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient List<Problem> problems;
    private final transient List<String> patients;

    public InvalidInputException(List<Problem> problems) {
        this(problems, List.of());
    }

    /** {@code patients} are the ids that the problems name, each in single quotes. */
    public InvalidInputException(List<Problem> problems, List<String> patients) {
        super(problems.stream()
                .map(p -> p.location().isEmpty() ? p.message() : p.location() + ": " + p.message())
                .collect(Collectors.joining("; ")));
        this.problems = List.copyOf(problems);
        this.patients = List.copyOf(patients);
    }

    public InvalidInputException(String location, String message) {
        this(List.of(new Problem(location, message)));
    }

    public static InvalidInputException ofPatient(String location, String id, String reason) {
        return new InvalidInputException(
                List.of(new Problem(location, "for patient '" + id + "', " + reason)), List.of(id));
    }

    public List<String> patients() {
        return patients;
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
