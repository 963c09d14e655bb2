import java.util.List;
import java.util.Map;
import org.openapitools.client.ApiClient;
import org.openapitools.client.ApiException;
import org.openapitools.client.api.AuditApi;
import org.openapitools.client.api.EstimationsApi;
import org.openapitools.client.api.ModelsApi;
import org.openapitools.client.api.PredictionsApi;
import org.openapitools.client.api.PriorsApi;

/**
 * Reads what the v2 example stored, through {@code later-release.mjs}. The client of v2 must keep each addition. That of v1 must
 * throw on it, which shows that the check can fail.
 */
public final class Growth {
    private static final String POPULATION = "java-v2";
    private static final Map<String, String> ADDED = Map.of("field", "addedLater", "value", "ADDED_LATER");

    private interface Call {
        Object on(ApiClient client) throws ApiException;
    }

    private static final List<Call> WITH_ENUMS = List.of(
            client -> new EstimationsApi(client).listEstimations(POPULATION, null, null),
            client -> new PriorsApi(client).listPriors(POPULATION, null, null),
            client -> new AuditApi(client).listAuditEvents(POPULATION, null, null, null, null, null, null, null));

    public static void main(String[] arguments) throws ApiException {
        boolean open = arguments[0].equals("v2");
        String prediction = new PredictionsApi(client("nothing"))
                .listPredictions(POPULATION, null, null, null).getItems().get(0).getId().toString();
        List<Call> withoutEnums = List.of(
                client -> new ModelsApi(client).getModel("spring"),
                client -> new PriorsApi(client).getActivePrior(POPULATION),
                client -> new PredictionsApi(client).getPrediction(prediction));
        for (Call call : withoutEnums) {
            check(call, "field", open);
        }
        for (Call call : WITH_ENUMS) {
            check(call, "field", open);
            check(call, "value", open);
        }
        System.out.println("Java " + arguments[0] + (open ? ": keeps" : ": throws on") + " a new field and a new enum value");
    }

    private static void check(Call call, String addition, boolean open) throws ApiException {
        call.on(client("nothing"));
        String outcome;
        boolean read = true;
        try {
            outcome = call.on(client(addition)).toString();
        } catch (IllegalArgumentException | ApiException e) {
            outcome = e.getMessage();
            read = false;
        }
        if (read != open || !outcome.contains(ADDED.get(addition))) {
            throw new IllegalStateException("unexpected with a new " + addition + ": " + outcome);
        }
    }

    private static ApiClient client(String addition) {
        var client = new ApiClient().setBasePath(System.getenv("LATER_URL") + "/" + addition);
        client.setBearerToken(System.getenv("PRIORY_KEY"));
        return client;
    }
}
