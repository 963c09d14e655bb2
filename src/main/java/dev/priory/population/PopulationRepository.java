package dev.priory.population;

import java.util.Collection;
import java.util.Optional;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;

interface PopulationRepository extends JpaRepository<PopulationEntity, String> {
    Page<PopulationEntity> findByIdIn(Collection<String> ids, Pageable page);

    /** This lock excludes only its like: rows that refer to the population can still be written. */
    @Query(value = "select id from population where id = :id for no key update", nativeQuery = true)
    Optional<String> lock(String id);
}
