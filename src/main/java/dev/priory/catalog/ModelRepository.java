package dev.priory.catalog;

import java.util.Optional;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;

interface ModelRepository extends JpaRepository<ModelEntity, String> {
    @Query("select m.digest from ModelEntity m where m.id = :id")
    Optional<String> findDigest(String id);
}
