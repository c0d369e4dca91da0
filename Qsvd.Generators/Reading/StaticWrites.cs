using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Qsvd.Generators.Reading;

/// <summary>Finds code that changes a <c>static readonly</c> value after its initializer, which the circuit would miss.</summary>
internal static class StaticWrites
{
    /// <summary>Kept by tree, so that an edit scans only the file that changed.</summary>
    private static readonly ConditionalWeakTable<SyntaxTree, ILookup<string, IdentifierNameSyntax>> Suspects = new();

    /// <summary>
    /// An assignment to the member or to one of its elements, or a call that hands the array to a method that writes to
    /// it. A write through another variable, or further down a chain of calls, is not followed.
    /// </summary>
    public static SyntaxNode? Find(ISymbol member, ITypeSymbol type, ProjectSource source)
    {
        var trees = member.DeclaredAccessibility == Accessibility.Private || type.AsScalar() is not null
            ? member.ContainingType.DeclaringSyntaxReferences.Select(reference => reference.SyntaxTree).Distinct()
            : source.Compilation.SyntaxTrees;
        return trees.SelectMany(tree => Suspects.GetValue(tree, Scan)[member.Name]).FirstOrDefault(name =>
        {
            var model = source.ModelOf(name.SyntaxTree);
            return SymbolEqualityComparer.Default.Equals(model.GetSymbolInfo(name, source.Cancellation).Symbol, member)
                && (IsAssigned(Access(name)) || IsHandedToWriter(Access(name), model));
        });
    }

    private static ILookup<string, IdentifierNameSyntax> Scan(SyntaxTree tree) => tree.GetRoot().DescendantNodes()
        .OfType<IdentifierNameSyntax>()
        .Where(name => Access(name) is var access && (IsAssigned(access) || access.Parent is ArgumentSyntax))
        .ToLookup(name => name.Identifier.ValueText);

    /// <summary>The whole of <c>Type.Name[i].Item</c>, from Name.</summary>
    private static ExpressionSyntax Access(IdentifierNameSyntax name)
    {
        ExpressionSyntax access = name;
        while (access.Parent is MemberAccessExpressionSyntax or ElementAccessExpressionSyntax or ParenthesizedExpressionSyntax)
        {
            access = (ExpressionSyntax)access.Parent;
        }

        return access;
    }

    private static bool IsAssigned(ExpressionSyntax access) => access.Parent switch
    {
        AssignmentExpressionSyntax assignment => assignment.Left == access,
        RefExpressionSyntax => true,
        ArgumentSyntax { Parent: TupleExpressionSyntax tuple } => IsAssigned(tuple),
        ArgumentSyntax argument => argument.RefKindKeyword.Kind() is SyntaxKind.RefKeyword or SyntaxKind.OutKeyword,
        var parent => parent?.Kind() is SyntaxKind.PreIncrementExpression or SyntaxKind.PreDecrementExpression
            or SyntaxKind.PostIncrementExpression or SyntaxKind.PostDecrementExpression,
    };

    private static bool IsHandedToWriter(ExpressionSyntax access, SemanticModel model)
    {
        if (model.GetTypeInfo(access).Type is not IArrayTypeSymbol
            || model.GetOperation(access.Parent!)
                is not IArgumentOperation { Parent: IInvocationOperation call, Parameter: { } parameter })
        {
            return false;
        }

        var method = call.TargetMethod;
        if (method.DeclaringSyntaxReferences.IsEmpty)
        {
            return parameter.Name.StartsWith("destination", StringComparison.Ordinal)
                || (method.ReturnsVoid && method.Name is "Sort" or "Reverse" or "Fill" or "Clear" or "Shuffle" or "NextBytes")
                || (method.Name == "CopyTo" && parameter.Name == "array");
        }

        return (method.PartialImplementationPart ?? method).DeclaringSyntaxReferences.Any(callee =>
            Suspects.GetValue(callee.SyntaxTree, Scan)[parameter.Name]
                .Any(name => callee.Span.Contains(name.Span) && Access(name) != name && IsAssigned(Access(name))));
    }
}
