package dev.priory.platform.database;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.priory.testing.TestService;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.JdbcTemplate;

class SchemaTest {
    @Test
    void theSchemaOfANewerReleaseIsRefused() {
        JdbcTemplate jdbc = TestService.bean(JdbcTemplate.class);
        jdbc.update("""
                insert into flyway_schema_history
                    (installed_rank, version, description, type, script, checksum, installed_by, execution_time, success)
                values (9999, '9999', 'later', 'SQL', 'V9999__later.sql', 1, 'test', 0, true)""");
        try {
            assertThatThrownBy(TestService.bean(Flyway.class)::migrate).hasMessageContaining("9999");
        } finally {
            jdbc.update("delete from flyway_schema_history where installed_rank = 9999");
        }
    }
}
