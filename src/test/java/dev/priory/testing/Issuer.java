package dev.priory.testing;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jose.util.Base64URL;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import tools.jackson.databind.json.JsonMapper;

/** An OIDC issuer on loopback, with a discovery document, a key, and a code flow that signs in without asking. */
public final class Issuer implements AutoCloseable {
    public static final String AUDIENCE = "priory";
    public static final String CLIENT = "priory-dashboard";
    public static final String CLIENT_SECRET = "a secret+with:signs";

    /** The token endpoint's answer, given the claims of a sound ID token without roles. */
    public interface Grant {
        Map<String, String> tokens(JWTClaimsSet.Builder idToken) throws JOSEException;
    }

    /** Okta, Entra and Keycloak sign with RSA. Like Entra's, this key does not name its algorithm. */
    private static final RSAKey RSA = newRsaKey();

    private final HttpServer server;
    private final Map<String, Map<String, String>> requestsByCode = new ConcurrentHashMap<>();
    private volatile Grant grant = idToken -> Map.of();
    private volatile ECKey key = CdsClient.newKey();

    public Issuer() {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        serve("/.well-known/openid-configuration", () -> """
                {"issuer": "%s", "jwks_uri": "%<s/keys", "authorization_endpoint": "%<s/authorize", "token_endpoint": "%<s/token"}""".formatted(url()));
        server.createContext("/realm/authorize", this::authorize);
        server.createContext("/realm/token", this::redeem);
        serve("/keys", () -> new JWKSet(List.of(key, RSA)).toString());
        server.start();
    }

    private void serve(String path, Supplier<String> document) {
        server.createContext("/realm" + path, exchange -> {
            try (exchange) {
                byte[] body = document.get().getBytes(StandardCharsets.UTF_8);
                exchange.sendResponseHeaders(200, body.length);
                exchange.getResponseBody().write(body);
            }
        });
    }

    private static RSAKey newRsaKey() {
        try {
            return new RSAKeyGenerator(2048).keyID("rsa").generate();
        } catch (JOSEException e) {
            throw new IllegalStateException(e);
        }
    }

    public void grant(Grant next) {
        grant = next;
    }

    private void authorize(HttpExchange exchange) throws IOException {
        try (exchange) {
            Map<String, String> request = fields(exchange.getRequestURI().getRawQuery());
            String code = UUID.randomUUID().toString();
            requestsByCode.put(code, request);
            exchange.getResponseHeaders()
                    .add("Location", request.get("redirect_uri") + "?code=" + code + "&state=" + request.get("state"));
            exchange.sendResponseHeaders(302, -1);
        }
    }

    /** A code serves once, for the client with its secret or as a public one, and with its redirect address and its PKCE verifier. */
    private void redeem(HttpExchange exchange) throws IOException {
        try (exchange) {
            Map<String, String> form =
                    fields(new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8));
            Map<String, String> request = requestsByCode.remove(form.get("code"));
            String basic = exchange.getRequestHeaders().getFirst("Authorization");
            boolean known = basic == null
                    ? CLIENT.equals(form.get("client_id"))
                    : URLDecoder.decode(
                                    new Base64URL(basic.substring("Basic ".length())).decodeToString(),
                                    StandardCharsets.UTF_8)
                            .equals(CLIENT + ":" + CLIENT_SECRET);
            byte[] challenge = MessageDigest.getInstance("SHA-256")
                    .digest(form.get("code_verifier").getBytes(StandardCharsets.US_ASCII));
            if (request == null
                    || !known
                    || !form.get("redirect_uri").equals(request.get("redirect_uri"))
                    || !Base64URL.encode(challenge).toString().equals(request.get("code_challenge"))) {
                exchange.sendResponseHeaders(400, -1);
                return;
            }
            byte[] body = JsonMapper.shared()
                    .writeValueAsBytes(grant.tokens(claims().audience(CLIENT).claim("nonce", request.get("nonce"))));
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
        } catch (JOSEException | NoSuchAlgorithmException e) {
            throw new IOException(e);
        }
    }

    private static Map<String, String> fields(String form) {
        return Arrays.stream(form.split("&", -1))
                .map(field -> field.split("=", 2))
                .collect(Collectors.toMap(
                        field -> field[0], field -> URLDecoder.decode(field[1], StandardCharsets.UTF_8)));
    }

    public String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/realm";
    }

    public void rotateKey() {
        key = new ECKey.Builder(CdsClient.newKey())
                .keyID(UUID.randomUUID().toString())
                .build();
    }

    public JWTClaimsSet.Builder claims(String... roles) {
        return new JWTClaimsSet.Builder()
                .issuer(url())
                .audience(AUDIENCE)
                .subject("u-17")
                .claim("roles", List.of(roles))
                .claim("priory_populations", "*")
                .expirationTime(Date.from(Instant.now().plusSeconds(300)));
    }

    public String sign(JWTClaimsSet.Builder claims) throws JOSEException {
        return sign(claims, null);
    }

    public String sign(JWTClaimsSet.Builder claims, String type) throws JOSEException {
        var jwt = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.ES384)
                        .keyID(key.getKeyID())
                        .type(type == null ? null : new JOSEObjectType(type))
                        .build(),
                claims.build());
        jwt.sign(new ECDSASigner(key));
        return jwt.serialize();
    }

    public String signWithRsa(JWTClaimsSet.Builder claims) throws JOSEException {
        var jwt = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.RS256)
                        .keyID(RSA.getKeyID())
                        .type(JOSEObjectType.JWT)
                        .build(),
                claims.build());
        jwt.sign(new RSASSASigner(RSA));
        return jwt.serialize();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
