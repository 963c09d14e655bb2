package dev.priory.platform.security;

import dev.priory.platform.web.ApiException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;

/**
 * The variables {@code PRIORY_OIDC_*}.
 *
 * @param issuer empty where no tokens are taken
 * @param rolesClaim a claim's name, or a path such as {@code realm_access.roles}
 * @param populationsClaim likewise, or {@code *} where every token opens all populations
 */
@ConfigurationProperties("priory.oidc")
public record OidcSettings(
        @DefaultValue("") String issuer,
        @DefaultValue("") String audience,
        @DefaultValue("roles") String rolesClaim,
        @DefaultValue("priory_populations") String populationsClaim) {

    private static final String ROLE_PREFIX = "priory-";
    private static final String ALL = "*";

    /** The caller that verified claims describe. A 403 where they hold none of our roles, or name no populations. */
    public Caller callerOf(Map<String, Object> claims) {
        Set<String> roles = words(find(claims, rolesClaim));
        Role role = Arrays.stream(Role.values())
                .filter(known -> roles.contains(ROLE_PREFIX + known))
                .max(Comparator.naturalOrder())
                .orElseThrow(() -> new ApiException(
                        HttpStatus.FORBIDDEN,
                        HttpHeaders.AUTHORIZATION,
                        "the token's claim '" + rolesClaim
                                + "' holds none of priory-admin, priory-clinic and priory-viewer"));

        String subject = String.valueOf(claims.get("sub"));
        return new Caller(
                "oidc:" + subject,
                claims.get("preferred_username") instanceof String name ? name : subject,
                role,
                populationsOf(claims));
    }

    /** Null for all of them. A missing claim opens nothing, since a misspelled one would look the same. */
    private @Nullable Set<String> populationsOf(Map<String, Object> claims) {
        if (populationsClaim.equals(ALL)) {
            return null;
        }
        Object claim = find(claims, populationsClaim);
        if (claim == null) {
            throw new ApiException(
                    HttpStatus.FORBIDDEN,
                    HttpHeaders.AUTHORIZATION,
                    "the token has no claim '" + populationsClaim + "', which must list population ids, or * for all");
        }
        Set<String> ids = words(claim);
        return ids.contains(ALL) ? null : ids;
    }

    private static @Nullable Object find(Map<?, ?> claims, String path) {
        int dot = path.indexOf('.');
        if (claims.containsKey(path)) {
            // A claim that is there without a value grants nothing.
            return claims.get(path) == null ? "" : claims.get(path);
        }
        return dot > 0 && claims.get(path.substring(0, dot)) instanceof Map<?, ?> inner
                ? find(inner, path.substring(dot + 1))
                : null;
    }

    /** A list, or words between spaces as in {@code scope}. */
    private static Set<String> words(@Nullable Object claim) {
        Stream<?> items = claim instanceof Collection<?> list
                ? list.stream()
                : claim instanceof String text ? Arrays.stream(text.split(" ")) : Stream.empty();
        return items.filter(String.class::isInstance).map(String.class::cast).collect(Collectors.toSet());
    }
}
