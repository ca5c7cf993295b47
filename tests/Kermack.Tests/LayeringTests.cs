using System.Text.RegularExpressions;

namespace Kermack.Tests;

public class LayeringTests
{
    private static readonly string[] Layers =
    [
        "Algebra",
        "Numerics",
        "Models",
        "Language",
        "Formats",
        "Compilation",
        "Simulation",
        "Analysis",
        "Continuation",
        "Inference",
        "Api",
    ];

    private static readonly string Library = Repository.PathOf("src", "Kermack");

    [Fact]
    public void Each_folder_of_the_library_uses_only_those_before_it()
    {
        var sources = Directory
            .EnumerateFiles(Library, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Library, path))
            .Select(path =>
                (Path: path, Layer: Array.IndexOf(Layers, path.Split(Path.DirectorySeparatorChar)[0]), Code: CodeOf(path))
            )
            .ToList();

        // Types in the root namespace need no using, so they are tracked by name.
        var rootTypes = sources
            .Where(source => source.Code.Contains("namespace Kermack;"))
            .SelectMany(source =>
                Regex
                    .Matches(
                        source.Code,
                        @"^public [\w ]*?(?:class|record|struct|enum|interface) ([A-Z]\w+)",
                        RegexOptions.Multiline
                    )
                    .Select(match => (Name: match.Groups[1].Value, source.Layer))
            )
            .Distinct()
            .ToList();

        Assert.Contains(("Model", Layers.Length - 1), rootTypes);
        Assert.All(sources, source =>
        {
            Assert.True(source.Layer >= 0, $"{source.Path} is in no known folder.");
            var uses = Layers[(source.Layer + 1)..]
                .Select(later => $@"\bKermack\.{later}\b|(?<![\w.]){later}\.[A-Z]\w+\.")
                .Concat(
                    rootTypes
                        .Where(type => type.Layer > source.Layer)
                        .Select(type => $@"[(<,] ?{type.Name} [a-z]|new {type.Name}\(")
                );
            Assert.All(uses, use => Assert.False(Regex.IsMatch(source.Code, use), $"{source.Path} uses a later folder: {use}"));
        });
    }

    [Theory]
    [InlineData(
        "Kermack.Reports",
        "Documents Typography Figures Drawing Writers Prose Plots Bifurcations Sections Glances Ensembles Fits Sensitivities"
    )]
    [InlineData("Kermack.Explorer", "Hosting Sessions Views")]
    [InlineData("Kermack.Cli", "Streams Help Flags Cluster Commands")]
    public void Each_folder_of_the_other_projects_uses_only_those_before_it(string project, string order)
    {
        var (root, layers) = (Repository.PathOf("src", project), order.Split(' '));
        var folders = Directory.EnumerateDirectories(root).Where(folder => Path.GetFileName(folder) != "web").ToList();

        Assert.Equal(layers.Order(), folders.Select(Path.GetFileName).Order());
        Assert.All(folders, folder =>
        {
            var later = layers[(Array.IndexOf(layers, Path.GetFileName(folder)) + 1)..];
            Assert.All(Directory.EnumerateFiles(folder, "*.cs"), path =>
                Assert.DoesNotContain(later, name => Regex.IsMatch(CodeOf(path), $@"\b{project}\.{name}\b"))
            );
        });
    }

    [Fact]
    public void The_library_never_touches_the_console() =>
        Assert.DoesNotContain(Directory.EnumerateFiles(Library, "*.cs", SearchOption.AllDirectories), path =>
            CodeOf(path).Contains("Console.")
        );

    private static string CodeOf(string path) => Regex.Replace(File.ReadAllText(Path.Combine(Library, path)), "//.*", "");
}
