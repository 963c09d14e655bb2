package dev.priory.priors;

import java.util.List;
import java.util.UUID;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.jpa.repository.JpaRepository;

interface PriorRepository extends JpaRepository<PriorEntity, UUID> {
    List<PriorEntity> findByEstimationIdOrderByPosition(UUID estimationId);

    Page<PriorEntity> findByPopulationId(String populationId, Pageable page);

    Page<PriorEntity> findByPopulationIdAndEstimationIdIsNull(String populationId, Pageable page);

    boolean existsByIdAndPopulationId(UUID id, String populationId);
}
