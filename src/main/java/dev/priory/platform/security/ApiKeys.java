package dev.priory.platform.security;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.priory.engine.report.InvalidInputException;
import dev.priory.engine.report.Problem;
import dev.priory.platform.Digests;
import dev.priory.platform.Timestamps;
import dev.priory.platform.web.ApiException;
import dev.priory.platform.web.PageOf;
import dev.priory.platform.web.Paging;
import java.security.SecureRandom;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.springframework.data.domain.Pageable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Makes, revokes and recognises keys. A key is 256 random bits, so a plain SHA-256 digest is safe to store. */
@Service
public class ApiKeys {
    /** How long a process trusts what it has read of a key, and so how long a revocation takes to reach it. */
    private static final Duration TRUST = Duration.ofSeconds(2);

    private static final String PREFIX = "priory_";
    private static final Pattern NAME = Pattern.compile("[^\\p{Cc}]{1,80}");
    private static final int MAX_POPULATIONS = 1000;
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final String SELECT = """
            select *, array(select population_id from api_key_population where key_id = id order by 1) as populations
            from api_key
            """;

    private final JdbcTemplate jdbc;
    private final Cache<String, Optional<Caller>> byDigest =
            Caffeine.newBuilder().expireAfterWrite(TRUST).maximumSize(10_000).build();

    ApiKeys(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    @Transactional
    public ApiKey create(NewApiKey request) {
        if (request.name().isBlank() || !NAME.matcher(request.name()).matches()) {
            throw new InvalidInputException("name", "a key's name has 1 to 80 characters, and no control characters");
        }
        List<String> populations = request.populations() == null ? null : checked(request.populations());
        byte[] random = new byte[32];
        RANDOM.nextBytes(random);
        String secret = PREFIX + Base64.getUrlEncoder().withoutPadding().encodeToString(random);
        var key = new ApiKey(
                UUID.randomUUID(), request.name(), request.role(), populations, Timestamps.now(), null, secret);
        jdbc.update(
                "insert into api_key (id, name, digest, role, limited, created_at) values (?, ?, ?, ?, ?, ?)",
                key.id(),
                key.name(),
                Digests.of(secret),
                key.role().name(),
                populations != null,
                key.createdAt().atOffset(ZoneOffset.UTC));
        if (populations != null) {
            jdbc.update(
                    "insert into api_key_population select ?, unnest(?)", key.id(), populations.toArray(String[]::new));
        }
        return key;
    }

    private List<String> checked(List<String> populations) {
        if (populations.isEmpty() || populations.size() > MAX_POPULATIONS) {
            throw new InvalidInputException(
                    "populations", "name 1 to " + MAX_POPULATIONS + " populations, or leave this out for all of them");
        }
        List<String> known = jdbc.query(
                "select id from population where id = any (?) order by id", (row, i) -> row.getString(1), (Object)
                        populations.toArray(String[]::new));
        InvalidInputException.throwIfAny(IntStream.range(0, populations.size())
                .filter(i -> !known.contains(populations.get(i)))
                .mapToObj(i ->
                        new Problem("populations[" + i + "]", "there is no population '" + populations.get(i) + "'"))
                .toList());
        return known;
    }

    public ApiKey get(UUID id) {
        return select("where id = ?", id).stream().findFirst().orElseThrow(() -> ApiException.notFound("key", id));
    }

    /** Newest first, with the revoked ones. */
    public PageOf<ApiKey> list(Paging paging) {
        Pageable page = paging.byId();
        return new PageOf<>(
                select("order by created_at desc, id limit ? offset ?", page.getPageSize(), page.getOffset()),
                page.getPageNumber(),
                page.getPageSize(),
                Objects.requireNonNull(jdbc.queryForObject("select count(*) from api_key", Long.class)));
    }

    public void revoke(UUID id) {
        if (jdbc.update("update api_key set revoked_at = coalesce(revoked_at, now()) where id = ?", id) == 0) {
            throw ApiException.notFound("key", id);
        }
        byDigest.invalidateAll();
    }

    Optional<Caller> callerOf(String token) {
        if (!token.startsWith(PREFIX)) {
            return Optional.empty();
        }
        return byDigest.get(
                Digests.of(token),
                digest -> select("where digest = ? and revoked_at is null", digest).stream()
                        .findFirst()
                        .map(ApiKey::caller));
    }

    private List<ApiKey> select(String rest, Object... arguments) {
        return jdbc.query(SELECT + rest, (row, i) -> key(row), arguments);
    }

    private static ApiKey key(ResultSet row) throws SQLException {
        OffsetDateTime revoked = row.getObject("revoked_at", OffsetDateTime.class);
        return new ApiKey(
                row.getObject("id", UUID.class),
                row.getString("name"),
                Role.valueOf(row.getString("role")),
                row.getBoolean("limited")
                        ? List.of((String[]) row.getArray("populations").getArray())
                        : null,
                row.getObject("created_at", OffsetDateTime.class).toInstant(),
                revoked == null ? null : revoked.toInstant(),
                null);
    }
}
