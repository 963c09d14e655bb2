package dev.priory.catalog;

import dev.priory.engine.model.spec.ModelSpec;
import dev.priory.platform.web.Documents;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.stereotype.Component;

/**
 * Stores the models that ship with Priory, before the first request. One that is stored already stays as it is, even
 * where a release has changed its file: priors were fitted to it.
 */
@Component
class BundledModels implements SmartInitializingSingleton {
    private static final Logger LOG = LoggerFactory.getLogger(BundledModels.class);

    private final Catalog catalog;
    private final Documents documents;

    BundledModels(Catalog catalog, Documents documents) {
        this.catalog = catalog;
        this.documents = documents;
    }

    @Override
    public void afterSingletonsInstantiated() {
        try {
            for (Resource file : new PathMatchingResourcePatternResolver().getResources("classpath*:models/*.yaml")) {
                ModelSpec spec = documents.readYaml(file.getContentAsByteArray(), ModelSpec.class);
                if (!catalog.offer(spec)) {
                    LOG.info(
                            "The stored model '{}' differs from the one bundled with this release, and is kept",
                            spec.id());
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
