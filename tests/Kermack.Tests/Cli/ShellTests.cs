using System.Text.RegularExpressions;
using Kermack.Tests.Manual;

namespace Kermack.Tests.Cli;

/// <summary>The tool as a process among others.</summary>
public sealed class ShellTests : IDisposable
{
    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Fact]
    public void The_help_of_each_command_has_examples_that_run()
    {
        shell.Write("cases.csv", "day,cases\n1,5\n2,8\n3,9\n4,16\n5,19\n6,27\n7,33\n8,45\n");
        var commands = Regex.Matches(CommandRun.Of("--help").Output.Split("Commands:")[1].Split("Examples:")[0], @"(?m)^  (\w+)");

        Assert.True(commands.Count > 10);
        foreach (string[] words in commands.Select(match => new[] { match.Groups[1].Value }).Prepend([]))
        {
            string[] examples = CommandRun.Of([.. words, "--help"]).Output.Split("Examples:\n")[1].Split('\n')[..^1];
            Assert.NotEmpty(examples);
            Assert.All(examples, example => Assert.StartsWith($"  kermack {words.FirstOrDefault()}", example));
            Assert.All(examples, example =>
            {
                if (words is ["explore"])
                {
                    shell.Output($"read -r line < <(timeout 60 {example} --no-browser --port 0) && kill $!");
                }
                else if (example.Contains(" > "))
                {
                    shell.Output(example);
                }
                else
                {
                    // In this process the code is already compiled.
                    var run = CommandRun.Of(Page.Arguments(example, shell.Folder));
                    Assert.True(run.ExitCode == 0, run.Error);
                }
            });
        }
    }

    [Theory]
    [InlineData("sweep sir --vary beta=0.1..1:1e9 --to 100 --report 'max(I)'", "beta,max(I)")]
    [InlineData("simulate sir --stochastic --seed 1 --runs 1e9 --to 100", "run,t,S,I,R")]
    public void Work_ends_quietly_when_its_reader_has_gone(string command, string header) =>
        Assert.Equal(new CommandRun(0, header + "\n", ""), shell.Run($"set -o pipefail; kermack {command} | head -n 1"));

    [Fact]
    public void A_file_is_still_written_when_the_reader_has_gone() =>
        Assert.Contains("beta", shell.Output("kermack bifurcate sis --vary beta=0.1..1 -o curves.csv | true; cat curves.csv"));

    [Fact]
    public void The_locale_changes_nothing()
    {
        const string Commands = "kermack analyze sir --only r0 --set beta=0.45; kermack simulate sir --to 1.5 --step 0.5";

        Assert.Equal(
            shell.Output($"export LC_ALL=C; {Commands}"),
            shell.Output($"export LANG=tr_TR.ISO-8859-9 LC_NUMERIC=de_DE.UTF-8; {Commands}")
        );
    }

    [Fact]
    public void A_terminal_gets_no_escape_codes()
    {
        string shown = shell.Output(
            "TERM=xterm script -qec 'kermack analyze sir --only r0; kermack sweep --help; kermack analyze nothing; true' /dev/null"
        );

        Assert.Contains("R0 = ", shown);
        Assert.DoesNotContain('\e', shown);
    }

    [Theory]
    [InlineData("kermack s", "sensitivity simulate sweep")]
    [InlineData("kermack sweep sir --sl", "--slurm")]
    [InlineData("kermack sweep sir --sample s", "sobol")]
    [InlineData("kermack analyze sei", "seir seir_vital seized.km")]
    [InlineData("kermack plot sir ph", "phase")]
    public void Each_shell_completes(string line, string offered)
    {
        static string Sorted(string words) =>
            string.Join(
                ' ',
                words
                    .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                    .Select(word => word.Split('\t')[0])
                    .Order(StringComparer.Ordinal)
            );

        shell.Write("seized.km", "");
        int words = line.Split(' ').Length;
        string bash =
            $"source <(kermack completion bash); COMP_WORDS=({line}) COMP_CWORD={words - 1}; _kermack; printf '%s\\n' \"${{COMPREPLY[@]}}\"";

        // Zsh's own functions work only under its line editor, so these stand in for them.
        string zsh = $$"""
            compdef() { : }; compadd() { print -l -- ${(M)@[2,-1]:#$word*} }; _files() { print -l -- $word*(N) }
            source <(kermack completion zsh); words=({{line}}) CURRENT={{words}}; _kermack
            """;

        Assert.Equal(offered, Sorted(shell.Output(bash)));
        Assert.Equal(offered, Sorted(shell.Output(zsh, "zsh")));
        Assert.Equal(offered, Sorted(shell.Output($"kermack completion fish | source; complete -C '{line}'", "fish")));
    }
}
