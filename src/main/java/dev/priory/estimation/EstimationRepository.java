package dev.priory.estimation;

import jakarta.persistence.LockModeType;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Lock;

interface EstimationRepository extends JpaRepository<EstimationEntity, UUID> {
    @Lock(LockModeType.PESSIMISTIC_WRITE)
    Optional<EstimationEntity> findLockedById(UUID id);

    Page<EstimationEntity> findByPopulationId(String populationId, Pageable page);

    Optional<EstimationEntity> findByPopulationIdAndIdempotencyKey(String populationId, String idempotencyKey);

    long countByStatusIn(List<EstimationStatus> statuses);
}
