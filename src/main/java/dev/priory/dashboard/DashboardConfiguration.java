package dev.priory.dashboard;

import dev.priory.platform.web.ApiException;
import dev.priory.platform.web.Text;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.io.Resource;
import org.springframework.http.CacheControl;
import org.springframework.util.DigestUtils;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.ResourceHandlerRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.thymeleaf.spring6.view.ThymeleafViewResolver;

/** What all pages share. */
@Configuration(proxyBeanMethods = false)
class DashboardConfiguration implements WebMvcConfigurer, HandlerInterceptor {
    DashboardConfiguration(ThymeleafViewResolver templates) {
        templates.addStaticVariable("links", new Links());
        templates.addStaticVariable("formats", new Formats());
        templates.addStaticVariable("priorWords", new PriorWords());
        // Else the end of the path would choose the type, and a patient's id may end in ".json".
        templates.setForceContentType(true);
        // A page that fails half way must not pass for a whole one.
        templates.setProducePartialOutputWhileProcessing(false);
    }

    /** Browsers keep the files, and ask each time whether their content is still the same. */
    @Override
    public void addResourceHandlers(ResourceHandlerRegistry registry) {
        registry.addResourceHandler("/assets/**")
                .addResourceLocations("classpath:/assets/", "classpath:/META-INF/resources/webjars/")
                .setCacheControl(CacheControl.noCache())
                .setUseLastModified(false)
                .setEtagGenerator(DashboardConfiguration::fingerprint)
                .resourceChain(true);
    }

    private static String fingerprint(Resource file) {
        try {
            return DigestUtils.md5DigestAsHex(file.getContentAsByteArray());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void addInterceptors(InterceptorRegistry registry) {
        registry.addInterceptor(this).addPathPatterns(Links.ROOT + "/**");
    }

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        request.getParameterMap().forEach((name, values) -> {
            if (!Arrays.stream(values).allMatch(Text::isStorable)) {
                throw ApiException.malformed(name, "holds a character that no text may hold");
            }
        });
        return true;
    }

    @Override
    public void postHandle(
            HttpServletRequest request, HttpServletResponse response, Object handler, @Nullable ModelAndView view) {
        if (view != null && view.isReference() && !Redirects.isPart(request)) {
            view.addObject("notice", Redirects.takeNotice(request));
        }
    }
}
