package dev.priory.dashboard;

import dev.priory.platform.security.Caller;
import dev.priory.platform.web.PageOf;
import dev.priory.population.Population;
import dev.priory.population.Populations;
import jakarta.servlet.http.HttpServletRequest;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.ModelAndView;

@Controller
@RequestMapping(Links.ROOT)
class PopulationPages {
    private final Populations populations;

    PopulationPages(Populations populations) {
        this.populations = populations;
    }

    @GetMapping
    ModelAndView list(@RequestParam(defaultValue = "0") int page, HttpServletRequest request) {
        PageOf<Population> found = populations.list(Caller.current(), Pager.paging(page));
        return new ModelAndView("populations")
                .addObject("populations", found.items())
                .addObject("pager", Pager.of(found, request));
    }
}
