package dev.priory.platform.v1;

import dev.priory.testing.Api;
import dev.priory.testing.TestService;
import jakarta.servlet.Filter;
import java.net.http.HttpHeaders;
import java.nio.charset.StandardCharsets;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpMethod;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.mock.web.MockServletContext;
import org.springframework.test.web.servlet.request.MockHttpServletRequestBuilder;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.context.support.GenericWebApplicationContext;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The shared service's v1, as if its spec had been frozen earlier. Whatever a test takes out of that spec is then an addition,
 * which the real handlers read and write.
 */
final class SmallerV1 {
    private final FrozenSpec spec = FrozenSpec.load();
    private final ObjectNode table = (ObjectNode) Additions.readTable();

    SmallerV1 withoutField(String schema, String field) {
        ((ObjectNode) spec.named(schema).get("properties")).remove(field);
        return this;
    }

    SmallerV1 withoutValue(String schema, String field, String value) {
        JsonNode values =
                spec.resolve(spec.named(schema).get("properties").get(field)).findValue("enum");
        ((ArrayNode) values).removeIf(one -> one.asString().equals(value));
        return this;
    }

    SmallerV1 withoutOperation(String method, String path) {
        ((ObjectNode) spec.tree().get("paths").get(V1Routes.V1 + path)).remove(method);
        return this;
    }

    SmallerV1 withoutParameter(String method, String path, String name) {
        ((ArrayNode) spec.operation(method, V1Routes.V1 + path).get("parameters"))
                .removeIf(parameter -> parameter.get("name").asString().equals(name));
        return this;
    }

    /** Sets a line of the table. Single quotes in {@code json} stand for double quotes. */
    SmallerV1 deciding(String schema, String field, String json) {
        table.withObjectProperty(schema).set(field, Api.json(json));
        return this;
    }

    Api.Reply get(String path) {
        return send(request("GET", path));
    }

    /** Single quotes in {@code json} stand for double quotes. */
    Api.Reply send(String method, String path, String json) {
        return send(request(method, path).contentType("application/json").content(json.replace('\'', '"')));
    }

    static MockHttpServletRequestBuilder request(String method, String path) {
        return MockMvcRequestBuilders.request(HttpMethod.valueOf(method), V1Routes.V1 + path)
                .header("Authorization", "Bearer " + TestService.api().key());
    }

    Api.Reply send(MockHttpServletRequestBuilder request) {
        var controllers = TestService.bean("requestMappingHandlerMapping", RequestMappingHandlerMapping.class);
        ApplicationContext service = controllers.getApplicationContext();
        // A bean of a child context hides the parent's bean of that name, and the dispatcher finds all the others.
        // With setParent, the service would also hear that this context closes.
        var context = new GenericWebApplicationContext(new MockServletContext()) {
            @Override
            public BeanFactory getParentBeanFactory() {
                return service;
            }
        };
        context.getDefaultListableBeanFactory().setParentBeanFactory(service);
        context.registerBean("v1Routes", V1Routes.class, () -> new V1Routes(controllers, service, spec, table));
        try (context) {
            context.refresh();
            MockHttpServletResponse response = MockMvcBuilders.webAppContextSetup(context)
                    .addFilters(TestService.bean("springSecurityFilterChain", Filter.class))
                    .build()
                    .perform(request)
                    .andReturn()
                    .getResponse();
            var headers = response.getHeaderNames().stream()
                    .collect(Collectors.toMap(Function.identity(), response::getHeaders));
            return new Api.Reply(
                    response.getStatus(),
                    HttpHeaders.of(headers, (name, value) -> true),
                    response.getContentAsString(StandardCharsets.UTF_8));
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }
}
