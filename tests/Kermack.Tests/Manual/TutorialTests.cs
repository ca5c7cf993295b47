using Kermack.Tests.Cli;

namespace Kermack.Tests.Manual;

public class TutorialTests
{
    /// <summary>Each <c>km</c> block adds to the model, and each <c>console</c> block shows some of a command's lines.</summary>
    [Fact]
    public void The_tutorial_prints_what_it_says()
    {
        var (model, commands) = ("", 0);
        foreach (var (kind, text) in Page.Blocks("docs/tutorial.md"))
        {
            model += kind == "km" ? text : "";
            if (kind == "console" && text.Split('\n') is [var command, .. var shown])
            {
                AssertPrints(shown, model, [.. command.Replace("flu.km", "-", StringComparison.Ordinal).Split(' ').Skip(2)]);
                commands++;
            }
        }

        Assert.True(commands >= 5);
    }

    /// <summary>The <c>km</c> and <c>csv</c> blocks are its two files, and a command's warnings count among its lines.</summary>
    [Fact]
    public void The_fitting_tutorial_prints_what_it_says()
    {
        var blocks = Page.Blocks("docs/fitting-tutorial.md");
        var folder = Directory.CreateTempSubdirectory();
        string In(string name) => Path.Combine(folder.FullName, name);
        File.WriteAllText(In("school.km"), blocks.Single(block => block.Kind == "km").Text);
        File.WriteAllText(In("school.csv"), blocks.Single(block => block.Kind == "csv").Text);
        var sessions = blocks
            .Where(block => block.Kind == "console")
            .Select(block => block.Text.Replace("\\\n", "").Split('\n'))
            .ToList();

        Assert.NotEmpty(sessions);
        Assert.All(sessions, lines =>
        {
            var run = CommandRun.Of(Page.Arguments(lines[0], folder.FullName));
            Assert.True(run.ExitCode == 0, run.Error);
            Assert.All(lines[1..], line => Assert.Contains(line, run.Output + run.Error));
        });
        folder.Delete(recursive: true);
    }

    [Fact]
    public void The_readme_prints_what_it_says()
    {
        var blocks = Page.Blocks("README.md");

        AssertPrints(
            blocks.Single(block => block.Kind == "text").Text.Split('\n'),
            blocks.Single(block => block.Kind == "").Text,
            "analyze",
            "-"
        );
    }

    private static void AssertPrints(string[] shown, string model, params string[] args)
    {
        var run = CommandRun.WithInput(model, args);

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.All(shown, line => Assert.True(run.Output.Split('\n').Contains(line), $"{line}\nis not a line of\n{run.Output}"));
    }
}
