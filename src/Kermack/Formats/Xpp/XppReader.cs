using System.Text.RegularExpressions;
using Kermack.Algebra.Expressions;
using Kermack.Formats.Drafts;
using Kermack.Models;

namespace Kermack.Formats.Xpp;

/// <summary>Reads the ordinary differential equations of an XPPAUT <c>.ode</c> file.</summary>
internal sealed partial class XppReader
{
    private const string Name = "[A-Za-z_][A-Za-z0-9_]*";

    private readonly Draft draft;
    private readonly XppScope scope;

    /// <summary>Statements come in any order, so formulas are read once all names are known, a stage at a time.</summary>
    private readonly List<(Stage Stage, Action Read)> pending = [];

    private XppReader(SourceFile file) => scope = new XppScope(draft = new Draft(file));

    private enum Stage
    {
        Numbers,
        Formulas,
        Events,
        Outputs,
    }

    /// <summary>A word, a space and more, where no equation could begin so.</summary>
    [GeneratedRegex(@"^([A-Za-z]+)\s+([^=('/\s].*)$")]
    private static partial Regex Directive { get; }

    [GeneratedRegex(
        $@"^(?:(?<state>{Name})'|[dD](?<state>{Name})/[dD][tT]|(?<derived>!)?(?<name>{Name})(?:\((?<arguments>[^()]*)\))?)$"
    )]
    private static partial Regex LeftSide { get; }

    [GeneratedRegex($"^{Name}$")]
    private static partial Regex Identifier { get; }

    private SourceFile File => draft.File;

    public static CompartmentModel Read(string text, SourceFile file) => new XppReader(file).Read(text);

    private CompartmentModel Read(string text)
    {
        draft.Title = text.ReplaceLineEndings("\n")
            .TrimStart()
            .Split('\n')
            .TakeWhile(line => line.StartsWith('#'))
            .Select(line => SourceFile.Remark(line.Trim('#')))
            .FirstOrDefault(line =>
                line?.Any(char.IsLetter) == true
                && !(line.EndsWith(".ode", StringComparison.OrdinalIgnoreCase) && !line.Contains(' '))
            );
        foreach (var line in new XppLines(File).Read(text))
        {
            if (line.Text[0] == '@')
            {
                ReadOptions(line with { Text = line.Text[1..] });
            }
            else if (Directive.Match(line.Text) is { Success: true } directive)
            {
                ReadDirective(directive.Groups[1].Value, line with { Text = directive.Groups[2].Value });
            }
            else
            {
                ReadEquation(line);
            }
        }

        foreach (var (_, read) in pending.OrderBy(each => each.Stage))
        {
            read();
        }

        return draft.Variables.Values.Any(variable => variable.Rate is not null)
            ? Assembler.Assemble(draft)
            : throw File.Error(0, "The file has no differential equation. Write one as x'=-x or dx/dt=-x.");
    }

    /// <summary>XPPAUT knows a directive by its first letter or two.</summary>
    private void ReadDirective(string word, XppLine rest)
    {
        InputException Unsupported(string what, string fix) =>
            File.Error(rest.Number, $"{what} ({SourceFile.Quote(word)}) are not supported. {fix}");

        switch (word.ToLowerInvariant())
        {
            case ['p', ..]:
                ReadValues(rest, XppKind.Parameter);
                break;
            case ['n', ..]:
                ReadValues(rest, XppKind.Number);
                break;
            case ['i', ..] and not "import":
                Pairs(rest).ForEach(pair => ReadInitial(pair.Name, pair.Value));
                break;
            case ['a', 'u', ..]:
                pending.Add((Stage.Outputs, () => ReadAuxiliary(rest)));
                break;
            case ['g', ..] and not "group":
                pending.Add((Stage.Events, () => ReadGlobal(rest)));
                break;
            case ['b', ..]:
                File.Warn(
                    rest.Number,
                    "The boundary condition is passed over, as it is when XPPAUT integrates.",
                    "Set the initial values to those of the solution that you want."
                );
                break;
            case ['s', 'e', ..] or "only":
                // Named sets wait to be chosen from a menu, and only picks columns.
                break;
            default:
                throw word.ToLowerInvariant() switch
                {
                    ['w', ..] => Unsupported("Wiener processes", "Remove the noise, and simulate with --stochastic."),
                    ['m', 'a', ..] or "m" => Unsupported(
                        "Markov variables",
                        "Write the transitions as equations, and simulate with --stochastic."
                    ),
                    ['t', ..] => Unsupported("Tables", "Write the table as a function."),
                    ['v', ..] => Unsupported("Volterra equations", "Model the memory as a chain of stages."),
                    ['s', 'p', ..] => Unsupported("Special sums", "Write them out with sum and shift."),
                    ['s', 'o', ..] => Unsupported(
                        "Algebraic equations",
                        "Solve the equation for one name, and write name=formula."
                    ),
                    ['e', 'x', ..] or "import" => Unsupported("Compiled libraries", "Write the formulas in the file."),
                    ['o', 'p', ..] => Unsupported("Files of options", "Write the options on lines that open with @."),
                    _ => Unreadable(rest with { Text = $"{word} {rest.Text}" }),
                };
        }
    }

    private InputException Unreadable(XppLine line) =>
        File.Error(
            line.Number,
            $"{SourceFile.Quote(line.Text)} is not a statement of XPPAUT. Write x'=formula, name=formula, par a=1 or init x=1, or put # before a remark."
        );

    private (string Left, XppLine Right) Sides(XppLine line) =>
        line.Text.Split('=', 2) is [var left, var right]
            ? (string.Concat(left.Where(letter => !char.IsWhiteSpace(letter))), line with { Text = right.Trim() })
            : throw Unreadable(line);

    private void ReadEquation(XppLine line)
    {
        var (left, right) = Sides(line);
        var parts = LeftSide.Match(left).Groups;
        string name = parts["name"].Value;
        switch (parts["arguments"].Success ? parts["arguments"].Value.ToLowerInvariant() : null)
        {
            case null when left == "0":
                throw File.Error(
                    line.Number,
                    "Algebraic equations (0=...) are not supported. Solve the equation for one name, and write name=formula."
                );
            case null when parts["state"].Success:
                var state = scope.Declare(parts["state"].Value, XppKind.State, line.Number);
                state.Start = 0;
                pending.Add((Stage.Formulas, () => state.Rate = scope.Read(right)));
                break;
            case null when name != "":
                var variable = scope.Declare(name, parts["derived"].Success ? XppKind.Derived : XppKind.Fixed, line.Number);
                pending.Add((Stage.Formulas, () => Define(variable, scope.Read(right))));
                break;
            case "0":
                ReadInitial(name, right);
                break;
            case "t+1":
                throw File.Error(
                    line.Number,
                    $"Difference equations ({name}(t+1)=...) are not supported. Write the model as differential equations."
                );
            case { } list
                when list.Split(',') is var arguments
                    && arguments.All(Identifier.IsMatch)
                    && arguments.Distinct().Count() == arguments.Length:
                if (
                    right.Text.Contains("int{", StringComparison.OrdinalIgnoreCase)
                    || right.Text.Contains("int[", StringComparison.OrdinalIgnoreCase)
                )
                {
                    throw File.Error(
                        line.Number,
                        "Volterra equations (int) are not supported. Model the memory as a chain of stages."
                    );
                }

                if (!scope.Functions.TryAdd(name, (arguments, right)))
                {
                    throw File.Error(line.Number, $"The function {name} is defined twice. Keep one.");
                }

                break;
            default:
                throw Unreadable(line);
        }
    }

    /// <summary>A derived parameter follows the parameters, but takes all else as it is at the start.</summary>
    private void Define(Variable variable, Expr formula)
    {
        bool isFrozen =
            scope.KindOf(variable.Symbol) == XppKind.Derived
            && formula.Symbols.Any(name => scope.KindOf(name) is null or XppKind.State);
        (variable.Start, variable.Rule) = isFrozen ? (formula, (Expr?)null) : (null, formula);
    }

    /// <summary>An output may share the name of what it shows.</summary>
    private void ReadAuxiliary(XppLine line)
    {
        var (left, right) = Sides(line);
        var formula = scope.Read(right);
        string name = string.Concat(left.Select(letter => XppFormula.IsNameLetter(letter) ? letter : '_'));
        if (!(scope.Has(name) && scope.Find(name, line.Number) == formula))
        {
            bool isFree = Identifier.IsMatch(name) && !scope.Has(name) && name.ToLowerInvariant() is not ("t" or "pi");
            scope.Declare(isFree ? name : "aux_" + name, XppKind.Auxiliary, line.Number).Rule = formula;
        }
    }
}
