package dev.priory.priors;

import dev.priory.engine.likelihood.ErrorLaw;
import dev.priory.engine.likelihood.ObservableError;
import dev.priory.engine.prior.DensityPart;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.prior.PooledDraws;
import dev.priory.engine.prior.PopulationPrior;
import dev.priory.engine.prior.Refits;
import dev.priory.engine.prior.SmoothPrior;
import dev.priory.engine.report.Warning;
import dev.priory.engine.selection.ValidationReport;
import dev.priory.platform.database.PackedMatrix;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.json.JsonMapper;

/** The bulk of each prior: its nodes and weights or its density, its error, and its validation report. */
@Repository
class PriorContents {
    private static final TypeReference<TreeMap<String, ObservableError>> SIZES = new TypeReference<>() {};

    private final JdbcClient jdbc;
    private final JsonMapper json;

    PriorContents(JdbcClient jdbc, JsonMapper json) {
        this.jdbc = jdbc;
        this.json = json;
    }

    void add(UUID id, PopulationPrior prior, @Nullable ValidationReport validation) {
        Optional<DiscretePrior> points =
                prior instanceof DiscretePrior discrete ? Optional.of(discrete) : Optional.empty();
        jdbc.sql("""
                insert into prior_content (prior_id, nodes, weights, bootstrap_weights, pooled, density, patients, temperature, error_scale, error_sizes, caveats, validation)
                values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)""")
                .param(id)
                .param(points.map(discrete -> PackedMatrix.pack(discrete.nodes()))
                        .orElse(null))
                .param(points.map(discrete -> PackedMatrix.pack(new double[][] {discrete.weights()}))
                        .orElse(null))
                .param(points.map(DiscretePrior::refits)
                        .map(refits -> PackedMatrix.pack(refits.doubles()))
                        .orElse(null))
                .param(json.writeValueAsString(points.map(DiscretePrior::pooled).orElse(List.of())))
                .param(prior instanceof SmoothPrior smooth ? json.writeValueAsString(smooth.parts()) : null)
                .param(prior.patients())
                .param(prior.temperature())
                .param(prior.error().scale())
                .param(json.writeValueAsString(prior.error().learned()))
                .param(json.writeValueAsString(prior.caveats()))
                .param(validation == null ? null : json.writeValueAsString(validation))
                .update();
    }

    /** {@code patients} are those of its summary, which count where the content names none. */
    Optional<PopulationPrior> find(UUID id, int patients) {
        // PostgreSQL sends a row as text of at most 1 GB, which the nodes alone may nearly fill.
        return jdbc.sql("select nodes from prior_content where prior_id = ?")
                .param(id)
                .query((row, number) -> Objects.requireNonNullElse(row.getBytes("nodes"), new byte[0]))
                .optional()
                .flatMap(nodes -> jdbc.sql("""
                        select weights, bootstrap_weights, pooled, density, coalesce(patients, ?) as patients,
                               temperature, error_scale, error_sizes, caveats
                        from prior_content where prior_id = ?""")
                        .params(patients, id)
                        .query((row, number) -> prior(row, nodes))
                        .optional());
    }

    private PopulationPrior prior(ResultSet row, byte[] nodes) throws SQLException {
        var error = new ErrorLaw(row.getDouble("error_scale"), json.readValue(row.getString("error_sizes"), SIZES));
        List<Warning> caveats = List.of(json.readValue(row.getString("caveats"), Warning[].class));
        String density = row.getString("density");
        if (density != null) {
            return new SmoothPrior(
                    List.of(json.readValue(density, DensityPart[].class)), row.getInt("patients"), error, caveats);
        }
        byte[] bootstrap = row.getBytes("bootstrap_weights");
        return new DiscretePrior(
                PackedMatrix.unpack(nodes),
                PackedMatrix.unpack(row.getBytes("weights"))[0],
                row.getInt("patients"),
                row.getDouble("temperature"),
                error,
                bootstrap == null ? null : Refits.ofDoubles(PackedMatrix.unpack(bootstrap)),
                caveats,
                List.of(json.readValue(row.getString("pooled"), PooledDraws[].class)));
    }

    Optional<ValidationReport> validation(UUID id) {
        return jdbc.sql("select validation from prior_content where prior_id = ? and validation is not null")
                .param(id)
                .query(String.class)
                .optional()
                .map(report -> json.readValue(report, ValidationReport.class));
    }
}
