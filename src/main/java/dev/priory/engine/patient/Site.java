package dev.priory.engine.patient;

/** An observable at a time. */
public record Site(String observable, double time) {
    public Site {
        time += 0.0;
    }

    public static Site of(Measurement measurement) {
        return new Site(measurement.observable(), measurement.time());
    }
}
