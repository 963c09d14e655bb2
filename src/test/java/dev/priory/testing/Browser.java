package dev.priory.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.logging.Level;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionTimeoutException;
import org.junit.jupiter.api.Assumptions;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.AddHasCdp;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.chromium.ChromiumDriverCommandExecutor;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;
import org.openqa.selenium.remote.RemoteExecuteMethod;
import org.openqa.selenium.remote.RemoteWebDriver;
import org.springframework.util.FileSystemUtils;

/**
 * Headless Chromium and its driver, both found on PATH, so that nothing is downloaded. Without them a test is skipped,
 * unless {@code -Dpriory.browser=required} is given.
 */
public final class Browser implements AutoCloseable {
    private final String address;
    private final Path profile;
    private final RemoteWebDriver driver;

    public Browser(String address) throws IOException {
        this.address = address;
        Optional<File> chromium = onPath("chromium").or(() -> onPath("chromium-browser"));
        Optional<File> chromedriver = onPath("chromedriver");
        boolean found = chromium.isPresent() && chromedriver.isPresent();
        assertThat(found || !"required".equals(System.getProperty("priory.browser")))
                .as("chromium and chromedriver are on PATH")
                .isTrue();
        Assumptions.assumeTrue(found, "chromium and chromedriver are not on PATH");
        profile = Files.createTempDirectory("priory-browser");
        var options = new ChromeOptions()
                .setBinary(chromium.orElseThrow())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage",
                        // No name resolves, so neither the browser nor a page can reach past loopback.
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                        "--window-size=1280,900",
                        "--user-data-dir=" + profile);
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        var logs = new LoggingPreferences();
        logs.enable(LogType.BROWSER, Level.WARNING);
        options.setCapability(ChromeOptions.LOGGING_PREFS, logs);
        ChromeDriverService service = new ChromeDriverService.Builder()
                .usingDriverExecutable(chromedriver.orElseThrow())
                .build();
        // ChromeDriver itself cannot do without Selenium Manager, which is kept off the class path.
        driver = new RemoteWebDriver(
                new ChromiumDriverCommandExecutor(service, new AddHasCdp().getAdditionalCommands()), options);
    }

    private static Optional<File> onPath(String name) {
        return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .map(directory -> new File(directory, name))
                .filter(File::canExecute)
                .findFirst();
    }

    public RemoteWebDriver driver() {
        return driver;
    }

    public void open(String path) {
        driver.get(address + path);
    }

    /** Opens a page, which leads through the sign-in. */
    public void signIn(String key, String path) {
        open(path);
        find("input[name=key]").sendKeys(key + "\n");
        find(".who");
    }

    /** The first match, once there is one. */
    public WebElement find(String selector) {
        return await(selector, () -> driver.findElement(By.cssSelector(selector)));
    }

    public List<String> texts(String selector) {
        return driver.findElements(By.cssSelector(selector)).stream()
                .map(WebElement::getText)
                .toList();
    }

    /** Clicks the first button, link or summary with this text, once there is one. */
    public void press(String text) {
        await(text, () -> {
            driver.findElement(By.xpath(
                            "//*[self::button or self::a or self::summary][starts-with(normalize-space(), \"%s\")]"
                                    .formatted(text)))
                    .click();
            return true;
        });
    }

    public void awaitText(String selector, String text) {
        await(
                selector + " with " + text,
                () -> texts(selector).stream()
                        .filter(found -> found.contains(text))
                        .findFirst()
                        .orElseThrow());
    }

    /** Waits until no part of the page that is in sight is still loading. */
    public void settle() {
        await("the page's parts", () -> texts(".loading").stream().allMatch(String::isEmpty) ? true : null);
    }

    private <T> T await(String what, Callable<T> attempt) {
        try {
            return Awaitility.await()
                    .atMost(Duration.ofMinutes(1))
                    .pollInSameThread()
                    .pollDelay(Duration.ZERO)
                    .pollInterval(Duration.ofMillis(50))
                    .ignoreExceptions()
                    .until(attempt, Objects::nonNull);
        } catch (ConditionTimeoutException e) {
            throw new AssertionError("waited for " + what + " in: " + texts("body") + consoleErrors(), e);
        }
    }

    /** The console's errors and warnings since the last call. Violations of the content security policy are among them. */
    public List<String> consoleErrors() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .toList();
    }

    /** Lays the page out at this width, and at its full height. */
    public void resize(int width) {
        for (int pass = 0; pass < 2; pass++) {
            Object height = pass == 0 ? 600 : driver.executeScript("return document.documentElement.scrollHeight");
            devTools(
                    "Emulation.setDeviceMetricsOverride",
                    Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
            driver.executeAsyncScript("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))");
        }
    }

    /** Fills in fields, by their names and values. Keys would have to follow the browser's own order of day and month. */
    public void type(String within, String... typed) {
        for (int i = 0; i < typed.length; i += 2) {
            driver.executeScript(
                    "arguments[0].value = arguments[1]", find(within + " [name='" + typed[i] + "']"), typed[i + 1]);
        }
    }

    /** The page as the browser prints it on Letter paper, which is shorter than A4. Each character is a byte of the PDF. */
    public String print() {
        settle();
        return new String(
                Base64.getDecoder()
                        .decode((String) devTools("Page.printToPDF", Map.of()).get("data")),
                StandardCharsets.ISO_8859_1);
    }

    /** From now on, the page is laid out on the screen as it is for a sheet of A4. */
    public void showAsPrinted() {
        driver.executeScript("dispatchEvent(new Event('beforeprint'))");
        devTools("Emulation.setEmulatedMedia", Map.of("media", "print"));
        resize(695);
    }

    private Map<String, Object> devTools(String command, Map<String, Object> arguments) {
        return new AddHasCdp()
                .getImplementation(driver.getCapabilities(), new RemoteExecuteMethod(driver))
                .executeCdpCommand(command, arguments);
    }

    public void screenshot(Path file, int width) throws IOException {
        settle();
        resize(width);
        Files.write(file, driver.getScreenshotAs(OutputType.BYTES));
    }

    @Override
    public void close() throws IOException {
        driver.quit();
        FileSystemUtils.deleteRecursively(profile);
    }
}
