package dev.priory.engine.expression;

import java.util.ArrayList;
import java.util.List;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.SimpleCompiler;

/** Turns generated source into loaded classes. Each call has its own loader, so they are unloaded with their routine. */
final class SourceCompiler {
    private SourceCompiler() {}

    /** An instance for each body, of a class that extends or implements {@code type}. */
    static <T> List<T> load(Class<T> type, List<String> classBodies) {
        var source = new StringBuilder();
        for (int i = 0; i < classBodies.size(); i++) {
            source.append("public final class Generated" + i + (type.isInterface() ? " implements " : " extends ")
                    + type.getName() + " {\n" + classBodies.get(i) + "}\n");
        }
        var compiler = new SimpleCompiler();
        // A pool thread's context loader does not see the application's classes inside the Spring Boot jar.
        compiler.setParentClassLoader(Routine.class.getClassLoader());
        try {
            compiler.cook(source.toString());
            var loaded = new ArrayList<T>();
            for (int i = 0; i < classBodies.size(); i++) {
                loaded.add(compiler.getClassLoader()
                        .loadClass("Generated" + i)
                        .asSubclass(type)
                        .getConstructor()
                        .newInstance());
            }
            return loaded;
        } catch (CompileException | ReflectiveOperationException e) {
            throw new IllegalStateException("generated code did not compile", e);
        }
    }
}
