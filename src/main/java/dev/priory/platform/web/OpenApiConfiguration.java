package dev.priory.platform.web;

import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.info.Info;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import io.swagger.v3.oas.models.security.SecurityScheme;
import io.swagger.v3.oas.models.servers.Server;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** What all operations of the spec share. An operation's id is the name of its controller method. */
@Configuration(proxyBeanMethods = false)
class OpenApiConfiguration {
    private static final String KEY = "apiKey";

    @Bean
    OpenAPI openApi() {
        return new OpenAPI()
                .info(
                        new Info()
                                .title("Priory")
                                .version("2")
                                .description(
                                        "Learns a prior over a model's parameters from a population, and gives one patient's"
                                                + " posterior and the chance that a treatment works. Not a certified medical device."
                                                + " Answers may gain fields and enum values. A request may hold only those that are listed here."))
                // Relative, so that it also holds behind a proxy.
                .addServersItem(new Server().url("/"))
                .components(new Components()
                        .addSecuritySchemes(
                                KEY,
                                new SecurityScheme()
                                        .type(SecurityScheme.Type.HTTP)
                                        .scheme("bearer")
                                        .description("The admin key, an API key or an OIDC token")))
                .addSecurityItem(new SecurityRequirement().addList(KEY));
    }

    @Bean
    OpenApiCustomizer documentation() {
        return api -> {
            var operations = new OperationDocs(api.getComponents());
            api.tags(operations.tags());
            api.getPaths().forEach(operations::describe);
            SchemaDocs.describe(api.getComponents());
            api.getComponents().getSchemas().values().forEach(OpenSchemas::open);
        };
    }
}
