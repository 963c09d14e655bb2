package dev.priory.population;

/** How many patients were added, written anew with another record, and deleted since some moment. */
public record Changes(long added, long revised, long removed) {
    public long total() {
        return added + revised + removed;
    }
}
