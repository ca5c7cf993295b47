using System.Globalization;
using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Formats;
using Kermack.Language;
using Kermack.Models;

namespace Kermack;

/// <summary>A compartmental model with its parameter values. It is immutable, and safe to share between threads.</summary>
/// <example><code>var model = Model.Example("sir").With("beta", 0.4).With("I(0)", 1);</code></example>
public sealed partial class Model
{
    internal Model(CompartmentModel core, IReadOnlyList<Diagnostic>? warnings = null) =>
        (Core, Warnings) = (core, warnings ?? []);

    /// <summary>The names that <see cref="Example"/> takes.</summary>
    public static IReadOnlyList<string> ExampleNames => Examples.Names;

    /// <summary>The comment that opens the model's text, if there is one.</summary>
    public string? Title => Core.Title;

    /// <summary>The unit of time, such as <c>day</c>; null if the model names none.</summary>
    public string? TimeUnit => Core.TimeUnit;

    /// <summary>The compartments, in the order of their first equation or flow.</summary>
    public IReadOnlyList<ModelQuantity> States =>
        field ??= DeepStack.Run<IReadOnlyList<ModelQuantity>>(() =>
            [.. Core.States.Select(state => Describe(state, state.InitialSymbol))]
        );

    /// <summary>The parameters, in the order in which they are declared.</summary>
    public IReadOnlyList<ModelQuantity> Parameters =>
        field ??= DeepStack.Run<IReadOnlyList<ModelQuantity>>(() =>
            [.. Core.Parameters.Select(parameter => Describe(parameter, parameter.Symbol))]
        );

    /// <summary>What in the text is allowed, but probably not meant.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; }

    internal CompartmentModel Core { get; }

    /// <summary>Reads a model from text in the model language.</summary>
    /// <param name="text">What a <c>.km</c> file would hold.</param>
    /// <exception cref="ModelException">The text has mistakes.</exception>
    public static Model Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return Read(text, "model");
    }

    /// <summary>Reads a model file, in UTF-8, UTF-16 or Windows-1252.</summary>
    /// <param name="path">A <c>.km</c> file, an SBML file, or an XPPAUT <c>.ode</c> file.</param>
    /// <exception cref="InputException">The file cannot be read; a <see cref="ModelException"/> if it has mistakes.</exception>
    public static Model Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return DeepStack.Run(() => new Model(ModelFiles.Load(path, out var warnings), warnings));
    }

    /// <summary>A built-in model.</summary>
    /// <param name="name">One of <see cref="ExampleNames"/>, such as <c>sir</c>.</param>
    /// <exception cref="InputException">There is no such example.</exception>
    public static Model Example(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Read(Examples.Text(name), name);
    }

    /// <summary>The same model with one value changed. Definitions that use it follow.</summary>
    /// <param name="name">A parameter, or an initial value such as <c>S(0)</c>.</param>
    /// <param name="value">In the model's units. It is taken as the decimal that it prints as, so 0.1 is exactly 1/10.</param>
    /// <exception cref="InputException">There is no such name, or it cannot take this value.</exception>
    public Model With(string name, double value) =>
        double.IsFinite(value)
            ? With(name, value.ToString("R", CultureInfo.InvariantCulture))
            : throw new InputException(
                string.Create(CultureInfo.InvariantCulture, $"{name} cannot be {value}. Give a finite number.")
            );

    /// <summary>The same model with one value changed to an exact one, which may have a unit.</summary>
    /// <param name="name">A parameter, or an initial value such as <c>S(0)</c>.</param>
    /// <param name="value">Such as <c>8/9</c> or <c>2 [1/week]</c>.</param>
    /// <exception cref="ModelException">There is no such name, or it cannot take this value.</exception>
    public Model With(string name, string value)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(value);
        return DeepStack.Run(() => new Model(ModelEdits.Set(Core, [$"{name} = {value}"], nameof(With)), Warnings));
    }

    /// <summary>Analyses the model at its current values. Each finding is worked out when it is first read.</summary>
    /// <param name="cancellationToken">Once it is cancelled, reading a finding throws <see cref="OperationCanceledException"/>.</param>
    public Findings Analyze(CancellationToken cancellationToken = default) =>
        new(DeepStack.Run(() => new ModelAnalysis(Core), cancellationToken), cancellationToken);

    /// <summary>The model at its current values, as text that <see cref="Parse"/> reads back.</summary>
    public override string ToString() => DeepStack.Run(() => ModelWriter.Write(Core));

    private static Model Read(string text, string name) =>
        DeepStack.Run(() => new Model(ModelReader.Read(text, name, out var warnings), warnings));

    private ModelQuantity Describe(Quantity quantity, Symbol valueName) =>
        new(quantity, Core.AtCurrentValues(valueName) is { Symbols: [] } value ? value.Evaluate() : null);
}
