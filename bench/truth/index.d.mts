/** The error of `closedForm`, as a share of the request's scale. */
export const CLOSED_FORM_ACCURACY: number;

/** The exact price of a valid request, or undefined where no formula gives it. */
export function closedForm(request: object): number | undefined;

/** The request on one asset that a request on a geometric mean amounts to, or undefined. */
export function asOneAsset<Request>(request: Request): Request | undefined;
