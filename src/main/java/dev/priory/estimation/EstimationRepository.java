package dev.priory.estimation;

import jakarta.persistence.LockModeType;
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
}
