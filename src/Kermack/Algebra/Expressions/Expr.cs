namespace Kermack.Algebra.Expressions;

/// <summary>
/// An immutable formula over exact rationals. The factory methods fold constants and merge like terms, but never multiply
/// out and never reorder, so a formula prints as it was written. Equality ignores the order of terms and factors.
/// </summary>
internal abstract partial class Expr : IEquatable<Expr>
{
    public static readonly Constant Zero = new(Rational.Zero);
    public static readonly Constant One = new(Rational.One);
    public static readonly Constant MinusOne = new(Rational.MinusOne);
    public static readonly Constant Half = new(new Rational(1, 2));
    public static readonly Expr Pi = new Call(Function.Pi, []);

    /// <summary>Above this size, a search goes through the operands, so that nested sums do not each keep a list of their names.</summary>
    private const int LargestListed = 2000;

    /// <summary>The same for a product. One that is larger holds a sum, which may be a factor of thousands.</summary>
    private const int LargestListedProduct = 50;

    private readonly int hash;
    private readonly bool hasUndefinedPart,
        hasTime,
        hasSwitch;
    private IReadOnlyList<Symbol>? symbols;

    /// <param name="tag">Tells apart nodes with the same operands. Hashes are the same in every run.</param>
    /// <param name="operands">The children.</param>
    private protected Expr(int tag, Expr[] operands)
    {
        Operands = operands;
        uint combined = (uint)tag;
        long size = 1;
        foreach (var operand in operands)
        {
            combined = (IsCommutative ? combined : combined * 31) + (uint)operand.hash;
            size += operand.Size;
            hasTime |= operand.HasTime;
            hasSwitch |= operand.HasSwitch;
            hasUndefinedPart |= operand.IsUndefined;
            Depth = Math.Max(Depth, operand.Depth + 1);
        }

        combined = (combined ^ (combined >> 15)) * 0x85EBCA6B;
        hash = (int)(combined ^ (combined >> 13));
        Size = (int)Math.Min(size, int.MaxValue);
    }

    public IReadOnlyList<Expr> Operands { get; }

    /// <summary>The number of nodes when written out in full; it saturates.</summary>
    public int Size { get; }

    public int Depth { get; }

    public bool HasTime => hasTime || this is Symbol { Name: "t" };

    /// <summary>Whether it holds a function whose value or slope can jump.</summary>
    public bool HasSwitch => hasSwitch || this is Call { Function.IsSwitch: true };

    public bool IsZero => this is Constant { Value.IsZero: true };

    public bool IsOne => this is Constant { Value.IsOne: true };

    /// <summary>The distinct names in the formula, in reading order.</summary>
    public IReadOnlyList<Symbol> Symbols =>
        symbols ??= this is Symbol symbol ? [symbol] : [.. Operands.SelectMany(operand => operand.Symbols).Distinct()];

    /// <summary>The terms of a sum; anything else is its own only term.</summary>
    public IReadOnlyList<Expr> Terms =>
        this is Sum ? Operands
        : IsZero ? []
        : [this];

    /// <summary>The numeric factor: −2 in −2·x·y.</summary>
    public virtual Rational Coefficient => Rational.One;

    /// <summary>The factors besides <see cref="Coefficient"/>. A divisor is a factor with a negative exponent.</summary>
    public IReadOnlyList<Expr> Factors => this is Product or Constant ? Operands : [this];

    private bool IsListed => Size <= (this is Product ? LargestListedProduct : LargestListed) || symbols is not null;

    private bool IsCommutative => this is Sum or Product;

    public static implicit operator Expr(int value) => new Constant(value);

    public static implicit operator Expr(Rational value) => new Constant(value);

    public static Expr operator +(Expr left, Expr right) => Add([left, right]);

    public static Expr operator -(Expr left, Expr right) => Add([left, -right]);

    public static Expr operator -(Expr operand) => Multiply([MinusOne, operand]);

    public static Expr operator *(Expr left, Expr right) => Multiply([left, right]);

    public static Expr operator /(Expr left, Expr right) => Multiply([left, Pow(right, MinusOne)]);

    public static bool operator ==(Expr? left, Expr? right) => left is null ? right is null : left.Equals(right);

    public static bool operator !=(Expr? left, Expr? right) => !(left == right);

    public bool Contains(Symbol symbol) =>
        symbol == Symbol.Time ? HasTime
        : IsListed ? Symbols.Contains(symbol)
        : Operands.Any(operand => operand.Contains(symbol));

    public bool ContainsAny(IReadOnlySet<Symbol> names) =>
        IsListed ? Symbols.Any(names.Contains) : Operands.Any(operand => operand.ContainsAny(names));

    public bool Equals(Expr? other)
    {
        if (ReferenceEquals(this, other))
        {
            return true;
        }

        if (other is null || hash != other.hash || Operands.Count != other.Operands.Count || !HasSameHead(other))
        {
            return false;
        }

        // The operands of a sum or product are distinct, so containment is equality.
        return IsCommutative
            ? (Operands.Count > 8 && Operands.SequenceEqual(other.Operands)) || Operands.All(other.Operands.Contains)
            : Operands.SequenceEqual(other.Operands);
    }

    public sealed override bool Equals(object? obj) => Equals(obj as Expr);

    public sealed override int GetHashCode() => hash;

    /// <summary>The formula in the model language, with ASCII operators and every <c>*</c> written.</summary>
    public sealed override string ToString() => FormulaPrinter.Ascii.Print(this);

    /// <summary>The same operation on other operands, simplified.</summary>
    public abstract Expr WithOperands(IReadOnlyList<Expr> operands);

    private protected abstract bool HasSameHead(Expr other);
}
