using System.Text.RegularExpressions;
using Kermack.Tests.Cli;

namespace Kermack.Tests.Manual;

public class ManualTests
{
    public static TheoryData<string> Pages => [.. Page.All];

    /// <summary>The tests of plots run those of the gallery.</summary>
    public static TheoryData<string> PagesWithCommands =>
        [.. Page.All.Where(page => page != "docs/gallery.md" && Commands(page).Count > 0)];

    /// <summary>A command may read the files of tests/manual, and what an earlier one on its page wrote.</summary>
    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    public void Every_command_runs(string page)
    {
        using var shell = new Shell();
        foreach (string path in Directory.EnumerateFiles(Repository.PathOf("tests", "manual")))
        {
            File.Copy(path, shell.PathOf(Path.GetFileName(path)));
        }

        Assert.All(Commands(page), command =>
        {
            string[] words = Page.Arguments(command, shell.Folder);
            var run = CommandRun.Of(words.Contains("--slurm") ? [.. words, "--print-script"] : words);
            Assert.True(run.ExitCode == 0, $"{command}\n{run.Error}");
        });
    }

    [Theory]
    [InlineData("r", "Rscript")]
    [InlineData("python", "python3")]
    public void A_script_prints_what_follows_it(string kind, string interpreter)
    {
        using var shell = new Shell();
        var blocks = Page.Blocks("docs/scripting.md").SkipWhile(block => block.Kind != kind).ToList();
        shell.Write("script", blocks[0].Text);

        Assert.Equal(blocks[1].Text, shell.Output($"{interpreter} script"));
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_link_leads_somewhere(string page)
    {
        Assert.True(page == "README.md" || Page.Text("README.md").Contains($"({page})"), $"The README does not list {page}.");
        foreach (Match link in Regex.Matches(Page.Prose(page), @"(?<!`[^`\s]*)\]\((?!http)([\w./-]*[./][\w-]+)?(?:#([\w-]+))?\)"))
        {
            string target = link.Groups[1].Success ? Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value) : page;
            Assert.True(Path.Exists(Repository.PathOf(target)), $"{link} has no file.");
            if (link.Groups[2].Success)
            {
                Assert.Contains(link.Groups[2].Value, Anchors(target));
            }
        }
    }

    private static IEnumerable<string> Anchors(string page) =>
        Regex
            .Matches(Page.Prose(page), "^#+ (.*)", RegexOptions.Multiline)
            .Select(heading => Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-'));

    /// <summary>The explorer serves until it is stopped, and has tests of its own.</summary>
    private static List<string> Commands(string page) =>
        [
            .. Page.Blocks(page)
                .Where(block => block.Kind == "sh")
                .SelectMany(block => block.Text.Replace("\\\n", "").Split('\n'))
                .Where(line => Regex.IsMatch(line, "^kermack (?!explore)")),
        ];
}
