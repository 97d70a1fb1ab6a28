import com.sun.source.util.JavacTask;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.List;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.ToolProvider;

/** For each path on standard input, prints 1 if javac's parser takes the file, and 0 if not. */
final class Oracle {
  private static final List<String> OPTIONS = List.of("-proc:none", "-source", "17");

  public static void main(String[] arguments) throws IOException {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    try (var files = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8)) {
      var paths = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
      for (String path : paths.lines().toList()) {
        var found = new DiagnosticCollector<JavaFileObject>();
        var source = files.getJavaFileObjects(path);
        ((JavacTask) compiler.getTask(null, files, found, OPTIONS, null, source)).parse();
        boolean isValid =
            found.getDiagnostics().stream().noneMatch(d -> d.getKind() == Diagnostic.Kind.ERROR);
        System.out.println(isValid ? 1 : 0);
      }
    }
  }
}
