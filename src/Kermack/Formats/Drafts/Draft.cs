using Kermack.Algebra.Expressions;
using Kermack.Models;

namespace Kermack.Formats.Drafts;

/// <summary>A name in another format. Whether it is a state, a parameter or a definition follows from what is said of it.</summary>
internal sealed record Variable(Symbol Symbol, int Line)
{
    public string? Meaning { get; init; }

    /// <summary>Its value at the start, in the values that other names have then.</summary>
    public Expr? Start { get; set; }

    /// <summary>Its value at all times.</summary>
    public Expr? Rule { get; set; }

    public Expr? Rate { get; set; }

    /// <summary>The name whose rate of change it is.</summary>
    public Symbol? RateOf { get; init; }

    /// <summary>Whether the file says that it is an amount of something.</summary>
    public bool IsAmount { get; init; }

    /// <summary>Whether it is written out where it is used, unless it changes or has no value.</summary>
    public bool IsIncidental { get; set; }
}

/// <summary>What a reader of another format has gathered, in any order, for <see cref="Assembler"/> to make a model of.</summary>
internal sealed class Draft(SourceFile file)
{
    public SourceFile File => file;

    public NameTable Names { get; } = new();

    public OrderedDictionary<Symbol, Variable> Variables { get; } = [];

    public List<Flow> Flows { get; } = [];

    public List<ModelEvent> Events { get; } = [];

    public Dictionary<string, Expr> Aliases { get; } = [];

    public string? Title { get; set; }

    public string? TimeUnit { get; set; }

    public string? WhyNotJumps { get; set; }

    public Rational? EndTime { get; set; }

    /// <summary>Takes note of a name that the model language has its own use for, and so spells in another way.</summary>
    public void Rename(string name, Variable variable)
    {
        Aliases[name] = variable.Symbol;
        file.Warn(
            variable.Line,
            $"{name} is called {variable.Symbol} here, since the model language has its own use for that name.",
            $"Write {variable.Symbol} in --set and --vary."
        );
    }

    public Variable Add(Variable variable) => Variables[variable.Symbol] = variable;
}
