import * as v from 'valibot';

export const EmailSchema = v.pipe(v.string(), v.rfcEmail('must be an email address'), v.maxLength(254));

export const PhoneSchema = v.pipe(
  v.string(),
  v.regex(/^\+[1-9]\d{6,14}$/, 'must be a phone number with its country code and no spaces, such as +15555550100'),
);
