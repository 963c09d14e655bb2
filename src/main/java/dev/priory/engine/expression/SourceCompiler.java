package dev.priory.engine.expression;

import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.SimpleCompiler;

/** Turns generated source into a loaded class. Each has its own loader, so it is unloaded with its routine. */
final class SourceCompiler {
    private SourceCompiler() {}

    static Routine load(String classBody) {
        var compiler = new SimpleCompiler();
        // A pool thread's context loader does not see the application's classes inside the Spring Boot jar.
        compiler.setParentClassLoader(Routine.class.getClassLoader());
        try {
            compiler.cook(
                    "public final class Generated implements " + Routine.class.getName() + " {\n" + classBody + "}");
            return compiler.getClassLoader()
                    .loadClass("Generated")
                    .asSubclass(Routine.class)
                    .getConstructor()
                    .newInstance();
        } catch (CompileException | ReflectiveOperationException e) {
            throw new IllegalStateException("generated code did not compile", e);
        }
    }
}
