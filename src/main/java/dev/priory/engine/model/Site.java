package dev.priory.engine.model;

/** An observable at a time. */
public record Site(String observable, double time) {
    public Site {
        time += 0.0;
    }

    public static Site of(Measurement measurement) {
        return new Site(measurement.observable(), measurement.time());
    }
}
