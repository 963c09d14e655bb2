package dev.priory.testing;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.UUID;

/** The one EHR that the shared {@link TestService} trusts. Its key is made anew for each run. */
public final class CdsClient {
    public static final String URL = "https://priory.example.org";
    public static final String ISSUER = "https://ehr.example.org";
    private static final ECKey KEY = newKey();

    private CdsClient() {}

    public static ECKey newKey() {
        try {
            return new ECKeyGenerator(Curve.P_384).keyID("one").generate();
        } catch (JOSEException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The arguments that make a service trust this client. */
    public static List<String> settings() {
        try {
            Path keys = Files.writeString(Files.createTempFile("jwks", ".json"), new JWKSet(KEY).toString());
            keys.toFile().deleteOnExit();
            return List.of(
                    "--priory.cds.url=" + URL,
                    "--priory.cds.origins=" + ISSUER,
                    "--priory.cds.clients[0].issuer=" + ISSUER,
                    "--priory.cds.clients[0].keys=" + keys);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static JWTClaimsSet.Builder claims(String path) {
        return new JWTClaimsSet.Builder()
                .issuer(ISSUER)
                .audience(URL + path)
                .issueTime(new Date())
                .expirationTime(Date.from(Instant.now().plusSeconds(300)))
                .jwtID(UUID.randomUUID().toString());
    }

    public static String sign(JWTClaimsSet.Builder claims) throws JOSEException {
        return sign(claims, JWSAlgorithm.ES384, new ECDSASigner(KEY));
    }

    public static String sign(JWTClaimsSet.Builder claims, JWSAlgorithm algorithm, JWSSigner signer)
            throws JOSEException {
        var jwt = new SignedJWT(
                new JWSHeader.Builder(algorithm)
                        .keyID("one")
                        .type(JOSEObjectType.JWT)
                        .build(),
                claims.build());
        jwt.sign(signer);
        return jwt.serialize();
    }
}
