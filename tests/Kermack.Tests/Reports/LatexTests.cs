using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Kermack.Tests.Reports;

public sealed class LatexTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("sir_vital", "stable focus")]
    [InlineData("sidarthe", "edge of the feasible region")]
    [InlineData("y' = if(t < 2 and y >= 0, abs(1 - y), floor(y)/3e-7^0.1) - sqrt(1 + y^2)*min(y, 1)^1.5\ny(0) = 1", "time t")]
    public void A_report_compiles_with_its_figures(string model, string wordsOfAFigure)
    {
        Assert.Contains(wordsOfAFigure, Compiled(model));
        Assert.DoesNotContain(@"Overfull \hbox", File.ReadAllText(scratch.PathOf("report.log")));
    }

    [Fact]
    public void The_text_of_a_model_stays_text()
    {
        File.WriteAllText(scratch.PathOf("secret.tex"), "LEAKED");
        string printed = Compiled(Scratch.Hostile);

        Assert.DoesNotContain("LEAKED", printed);
        Assert.Contains(@"<script>alert(1)</script> & 100% \input{secret}", printed);
        Assert.Contains(@"\end{document}", printed);
        Assert.Contains("[U+611F]", printed);
        Assert.Contains("References", printed);
    }

    /// <summary>The words of the PDF.</summary>
    private string Compiled(string model)
    {
        Run("pdflatex", "-no-shell-escape", "-halt-on-error", "-interaction=nonstopmode", scratch.Report(model, "report.tex"));
        return Regex.Replace(Run("pdftotext", "-raw", "report.pdf", "-"), @"\s+", " ");
    }

    private string Run(string tool, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(Scratch.Tool(tool), arguments)
            {
                WorkingDirectory = scratch.Folder,
                RedirectStandardOutput = true,
            }
        )!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, output[Math.Max(0, output.Length - 1500)..]);
        return output;
    }
}
