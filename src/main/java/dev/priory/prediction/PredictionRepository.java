package dev.priory.prediction;

import java.util.UUID;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.jpa.repository.JpaRepository;

interface PredictionRepository extends JpaRepository<PredictionEntity, UUID> {
    Page<PredictionSummary> findByPopulationId(String populationId, Pageable page);

    Page<PredictionSummary> findByPopulationIdAndPatientId(String populationId, String patientId, Pageable page);
}
