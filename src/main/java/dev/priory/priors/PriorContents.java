package dev.priory.priors;

import dev.priory.engine.likelihood.NormalError;
import dev.priory.engine.prior.DiscretePrior;
import dev.priory.engine.prior.Refits;
import dev.priory.engine.report.Warning;
import dev.priory.engine.selection.ValidationReport;
import dev.priory.platform.database.PackedMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;
import tools.jackson.databind.json.JsonMapper;

/** The bulk of each prior: its nodes and weights, and its validation report. */
@Repository
class PriorContents {
    private final JdbcClient jdbc;
    private final JsonMapper json;

    PriorContents(JdbcClient jdbc, JsonMapper json) {
        this.jdbc = jdbc;
        this.json = json;
    }

    void add(UUID id, DiscretePrior prior, @Nullable ValidationReport validation) {
        Refits refits = prior.refits();
        jdbc.sql("""
                insert into prior_content (prior_id, nodes, weights, bootstrap_weights, temperature, error_scale, caveats, validation)
                values (?, ?, ?, ?, ?, ?, ?, ?)""")
                .param(id)
                .param(PackedMatrix.pack(prior.nodes()))
                .param(PackedMatrix.pack(new double[][] {prior.weights()}))
                .param(
                        refits == null
                                ? null
                                : PackedMatrix.pack(Arrays.stream(refits.weights())
                                        .map(PriorContents::widen)
                                        .toArray(double[][]::new)))
                .param(prior.temperature())
                .param(prior.error().scale())
                .param(json.writeValueAsString(prior.caveats()))
                .param(validation == null ? null : json.writeValueAsString(validation))
                .update();
    }

    Optional<DiscretePrior> find(UUID id, int patients) {
        return jdbc.sql(
                        "select nodes, weights, bootstrap_weights, temperature, error_scale, caveats from prior_content where prior_id = ?")
                .param(id)
                .query((row, number) -> {
                    byte[] bootstrap = row.getBytes("bootstrap_weights");
                    return new DiscretePrior(
                            PackedMatrix.unpack(row.getBytes("nodes")),
                            PackedMatrix.unpack(row.getBytes("weights"))[0],
                            patients,
                            row.getDouble("temperature"),
                            new NormalError(row.getDouble("error_scale")),
                            bootstrap == null
                                    ? null
                                    : new Refits(Arrays.stream(PackedMatrix.unpack(bootstrap))
                                            .map(PriorContents::narrow)
                                            .toArray(float[][]::new)),
                            List.of(json.readValue(row.getString("caveats"), Warning[].class)));
                })
                .optional();
    }

    Optional<ValidationReport> validation(UUID id) {
        return jdbc.sql("select validation from prior_content where prior_id = ? and validation is not null")
                .param(id)
                .query(String.class)
                .optional()
                .map(report -> json.readValue(report, ValidationReport.class));
    }

    private static double[] widen(float[] values) {
        return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
    }

    private static float[] narrow(double[] values) {
        float[] narrow = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            narrow[i] = (float) values[i];
        }
        return narrow;
    }
}
