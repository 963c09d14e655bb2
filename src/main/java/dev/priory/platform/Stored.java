package dev.priory.platform;

import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.PostLoad;
import jakarta.persistence.PostPersist;
import jakarta.persistence.Transient;
import java.time.Instant;
import org.springframework.data.domain.Persistable;

/** An entity whose id is known before it is saved. Saving a new one inserts, and so never overwrites another. */
@MappedSuperclass
public abstract class Stored<I> implements Persistable<I> {
    private Instant createdAt;

    @Transient
    private boolean unsaved = true;

    protected Stored() {
        this(Timestamps.now());
    }

    protected Stored(Instant createdAt) {
        this.createdAt = createdAt;
    }

    public Instant createdAt() {
        return createdAt;
    }

    @Override
    public boolean isNew() {
        return unsaved;
    }

    @PostLoad
    @PostPersist
    void markSaved() {
        unsaved = false;
    }
}
