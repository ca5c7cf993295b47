using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Kermack.Cli.Help;

/// <summary>The parser's own help, followed by command lines that can be copied. A test runs each of them.</summary>
internal sealed class HelpWithExamples : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public static string[] ExamplesOf(string command) =>
        command switch
        {
            "kermack" => ["examples sir > model.km", "analyze model.km", "analyze --help"],
            "analyze" =>
            [
                "analyze seir",
                "analyze model.km --set beta=0.4 -o report.html",
                "analyze sirs --only r0,equilibria --json",
            ],
            "simulate" =>
            [
                "simulate sir --to 100 --step 1 -o path.csv",
                "simulate sir --to 100 --stochastic --runs 200 --seed 1 -o fan.svg",
            ],
            "sweep" =>
            [
                "sweep sir --vary beta=0.1..1:50 --to 200 --report R0 --report 'max(I)'",
                "sweep sir --vary beta=0.1..1:40 --vary gamma=0.1..0.5:40 --to 300 --report 'final(R)' -o size.svg",
            ],
            "plot" => ["plot sir --vary beta=0.2,0.3,0.5 --show I -o curves.svg", "plot saturating phase -o portrait.svg"],
            "bifurcate" => ["bifurcate saturating --vary K=0.1..5 -o diagram.svg"],
            "explore" => ["explore model.km"],
            "fit" =>
            [
                "fit model.km cases.csv --observe 'cases ~ Poisson(incidence(S -> I))' --estimate 'beta,I(0)' -o fit.html",
                "fit seir --doubling-time 4",
            ],
            "sensitivity" =>
            [
                "sensitivity sir --vary beta=0.3..0.6 --vary 'gamma ~ LogNormal(0.14, 0.2)' --to 100 --seed 1 -o study.html",
            ],
            "convert" => ["convert sir -o sir.xml", "convert sir.xml -o copy.km"],
            "examples" => ["examples", "examples seir > seir.km"],
            "explain" => ["explain K301"],
            "completion" => ["completion bash > kermack.bash"],
            _ => [],
        };

    public override int Invoke(ParseResult parseResult)
    {
        new HelpAction().Invoke(parseResult);
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        Array.ForEach(ExamplesOf(parseResult.CommandResult.Command.Name), example => output.WriteLine($"  kermack {example}"));
        return 0;
    }
}
