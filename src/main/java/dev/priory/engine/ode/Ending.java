package dev.priory.engine.ode;

/** How an integration ended. */
public enum Ending {
    COMPLETE("it ran to its end"),
    UNDEFINED("a value became infinite or undefined, or changed too abruptly to follow,"),
    OUT_OF_STEPS("it needed more steps than are allowed"),
    NOT_REPLACED("no states were found to go on from");

    private final String description;

    Ending(String description) {
        this.description = description;
    }

    public String description() {
        return description;
    }
}
